package io.pims.benchmarks.nats;

import io.pims.lab.load.CallScheduler;
import io.pims.lab.load.DeliveryObserver;
import io.pims.lab.load.Fleet;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/** Plays the town on one system and measures it, in the same way for both. */
final class TownMeasurement implements DeliveryObserver {
  static final String HEADER = "system,server_cpu_s,useful_deliveries,bytes,p99_ms";

  private final MovementScript script;
  private final RunPlan plan;
  private final CallScheduler scheduler;
  private final Histogram latencyMicros = new Histogram(3);
  private long useful;
  private long cpuNanos;
  private long bytes;

  TownMeasurement(MovementScript script) {
    this.script = script;
    plan = script.plan();
    scheduler = new CallScheduler(plan);
  }

  /** Returns the measured system's row of CSV. */
  String play(String system, Fleet fleet, ProcessHandle server, LongSupplier bytesSoFar) {
    scheduler.play(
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
        scheduler.latenessMillis(99));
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
      scheduler.recordLatency(script, seen, x, y, latencyMicros);
    }
  }

  /** A position is useful if it is in range of where the receiver is at the same step. */
  private boolean count(int client, int seen, double x, double y) {
    int step = script.stepOf(x, y, scheduler.elapsedNanos());
    boolean inRange = plan.isMeasured(step) && script.overlap(client, step, seen, step);
    useful += inRange ? 1 : 0;
    return inRange;
  }
}
