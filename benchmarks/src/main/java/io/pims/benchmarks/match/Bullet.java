package io.pims.benchmarks.match;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.benchmarks.match.Contender.PairCounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs the C++ harness around Bullet, which times itself, in one of the broad phase's modes. */
record Bullet(Path program, Path recording, String mode) {
  static final List<String> MODES = List.of("deferred", "immediate");

  List<PairCounts> countsByStep(int steps) throws IOException, InterruptedException {
    return run("count", steps)
        .lines()
        .map(line -> line.split(" ", 2))
        .map(fields -> new PairCounts(Long.parseLong(fields[0]), Long.parseLong(fields[1])))
        .toList();
  }

  double nanosPerMove() throws IOException, InterruptedException {
    return Double.parseDouble(run("time", 2).strip());
  }

  private String run(String task, int amount) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                program.toString(), recording.toString(), mode, task, Integer.toString(amount))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(program + " exited with " + process.exitValue());
    }
    return output;
  }
}
