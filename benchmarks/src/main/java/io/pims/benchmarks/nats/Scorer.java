package io.pims.benchmarks.nats;

import io.pims.cli.load.Audience;
import io.pims.cli.load.Fleet;
import io.pims.cli.load.Metronome;
import io.pims.cli.workload.Plan;
import io.pims.cli.workload.Script;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/** Plays the town on one system and measures it, in the same way for both. */
final class Scorer implements Audience {
  static final String HEADER = "system,server_cpu_s,useful_deliveries,bytes,p99_ms";

  private final Script script;
  private final Plan plan;
  private final Metronome metronome;
  private final Histogram latencyMicros = new Histogram(3);
  private long useful;
  private long cpuNanos;
  private long bytes;

  Scorer(Script script) {
    this.script = script;
    plan = script.plan();
    metronome = new Metronome(plan);
  }

  /** Returns the system's line of CSV. */
  String play(String system, Fleet fleet, ProcessHandle server, LongSupplier bytesSoFar) {
    metronome.play(
        fleet,
        second -> {
          if (second == plan.warmUpSeconds() || second == plan.warmUpSeconds() + plan.seconds()) {
            cpuNanos = server.info().totalCpuDuration().orElseThrow().toNanos() - cpuNanos;
            bytes = bytesSoFar.getAsLong() - bytes;
          }
        });
    System.err.printf(
        Locale.ROOT,
        "%s: 99%% of the calls went out within %.1f ms of their time%n",
        system,
        metronome.latenessMillis(99));
    return String.format(
        Locale.ROOT,
        "%s,%.2f,%d,%d,%.1f",
        system,
        cpuNanos / 1e9,
        useful,
        bytes,
        latencyMicros.getValueAtPercentile(99) / 1e3);
  }

  @Override
  public void entered(int observer, int seen, double x, double y) {
    count(observer, seen, x, y);
  }

  @Override
  public void left(int observer, int seen) {}

  @Override
  public void updated(int client, int seen, double x, double y) {
    if (count(client, seen, x, y)) {
      metronome.recordLatency(script, seen, x, y, latencyMicros);
    }
  }

  /** A position is useful if it is in range of where the receiver is at the same step. */
  private boolean count(int client, int seen, double x, double y) {
    int step = script.stepOf(x, y, metronome.elapsedNanos());
    boolean inRange = plan.isMeasured(step) && script.overlap(client, step, seen, step);
    useful += inRange ? 1 : 0;
    return inRange;
  }
}
