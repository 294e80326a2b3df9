package io.pims.registry;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Keeps other servers out of a data folder. H2's own lock lapses while its file is rewritten. */
final class FolderLock implements AutoCloseable {
  private static final String TAKEN = "another server holds it";

  /**
   * The folders that this process holds. Closing a second channel to a locked file would release
   * the lock, so check here first.
   */
  private static final Set<Path> HELD = new HashSet<>();

  private final Path folder;
  private final FileChannel file;

  private FolderLock(Path folder, FileChannel file) {
    this.folder = folder;
    this.file = file;
  }

  /** {@code folder} must be a real path, so that one folder has one name. */
  static FolderLock take(Path folder) throws IOException {
    synchronized (HELD) {
      if (HELD.contains(folder)) {
        throw new IOException(TAKEN);
      }
      FileChannel file = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
      try {
        if (file.tryLock() == null) {
          throw new IOException(TAKEN);
        }
      } catch (IOException e) {
        file.close();
        throw e;
      }
      HELD.add(folder);
      return new FolderLock(folder, file);
    }
  }

  @Override
  public void close() {
    synchronized (HELD) {
      HELD.remove(folder);
      try {
        file.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
