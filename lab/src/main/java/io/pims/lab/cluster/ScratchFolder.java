package io.pims.lab.cluster;

import io.pims.lab.failure.FailureException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder that is deleted, with its contents, on closing. */
public final class ScratchFolder implements AutoCloseable {
  private final Path path;

  public ScratchFolder() {
    try {
      path = Files.createTempDirectory(Path.of(System.getProperty("java.io.tmpdir")), "pims-");
    } catch (IOException e) {
      throw new FailureException("could not make a temporary folder: " + e.getMessage(), e);
    }
  }

  public Path resolve(String name) {
    return path.resolve(name);
  }

  @Override
  public void close() {
    try (Stream<Path> paths = Files.walk(path)) {
      for (Path each : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(each);
      }
    } catch (IOException e) {
      throw new FailureException("could not remove " + path + ": " + e.getMessage(), e);
    }
  }
}
