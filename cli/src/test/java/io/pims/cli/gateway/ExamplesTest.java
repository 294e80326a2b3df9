package io.pims.cli.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.cluster.TransportKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The examples in the manual are files, and they run. */
class ExamplesTest extends Stage {
  @Test
  void theJavaClientsExample() throws IOException, InterruptedException {
    assertThat(run("Meet.java", "java-client.md", CLUSTER.url(1, TransportKind.JSON)))
        .isEqualTo("I see ball");
  }

  private static String run(String file, String page, String... arguments)
      throws IOException, InterruptedException {
    Path example = Path.of("..", "client-api", "examples", file);
    assertThat(Path.of("..", "docs", page)).content(UTF_8).contains(Files.readString(example));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), example.toString()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      assertThat(process.waitFor()).as(output).isZero();
      return output;
    } finally {
      process.destroy();
    }
  }
}
