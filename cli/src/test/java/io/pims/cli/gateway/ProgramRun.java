package io.pims.cli.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** How a program ended, and all that it printed. */
record ProgramRun(int status, String output) {
  static ProgramRun run(List<String> command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      return new ProgramRun(process.waitFor(), output);
    } finally {
      process.destroy();
    }
  }

  static ProgramRun runJava(String classPath, Path source, String... arguments)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(java, "-XX:TieredStopAtLevel=1", "-cp", classPath, source.toString()));
    command.addAll(List.of(arguments));
    return run(command);
  }
}
