package io.pims.lab.load;

import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.HdrHistogram.Histogram;

/**
 * Makes a plan's calls when they are due, however slow the servers are, and records how late each
 * was.
 */
public final class CallScheduler {
  /**
   * A generator that is behind must still read, or the servers' output would back up and distort
   * the run.
   */
  private static final long MAX_NANOS_BETWEEN_READS = TimeUnit.MILLISECONDS.toNanos(2);

  private final RunPlan plan;
  private final Histogram latenessMicros = new Histogram(3);
  private final byte[][] servers;
  private long callsInTime;
  private volatile long startNanos;
  private volatile boolean started;

  public CallScheduler(RunPlan plan) {
    this.plan = plan;
    servers = new byte[plan.lastStep() + 1][plan.clients()];
  }

  /** The time since the load started; negative before then. Any thread may call this. */
  public long elapsedNanos() {
    return started ? System.nanoTime() - startNanos : -1;
  }

  /** Plays the whole plan. {@code eachSecond} is given the seconds elapsed, and must not block. */
  public void play(Fleet fleet, IntConsumer eachSecond) {
    int callsPerSecond = plan.workload().callsPerSecond();
    startNanos = System.nanoTime();
    started = true;
    long listenedAt = 0;
    for (int step = 1; step <= plan.lastStep(); step++) {
      for (int client = 0; client < plan.clients(); client++) {
        long due = plan.dueNanos(client, step);
        for (long now;
            (now = elapsedNanos()) < due || now - listenedAt > MAX_NANOS_BETWEEN_READS;
            listenedAt = elapsedNanos()) {
          fleet.listen(due - now);
        }
        if (client == 0 && (step - 1) % callsPerSecond == 0) {
          eachSecond.accept((step - 1) / callsPerSecond);
        }
        fleet.call(client, step);
        servers[step][client] = (byte) fleet.serverOf(client);
        if (plan.isMeasured(step)) {
          note(elapsedNanos() - due);
        }
      }
    }
    fleet.settle();
  }

  /** The share of measured calls that went out before the same client's next call was due. */
  public double shareInTime() {
    return callsInTime / (double) latenessMicros.getTotalCount();
  }

  public double latenessMillis(double percentile) {
    return latenessMicros.getValueAtPercentile(percentile) / 1e3;
  }

  /** Records the latency of a position that has just arrived, if its step is a measured one. */
  public void recordLatency(
      MovementScript script, int object, double x, double y, Histogram micros) {
    long now = elapsedNanos();
    int step = script.stepOf(x, y, now);
    if (plan.isMeasured(step)) {
      micros.recordValue(
          TimeUnit.NANOSECONDS.toMicros(
              Math.max(0, now - plan.dueNanos(plan.clientOf(object), step))));
    }
  }

  /** The server that took a call. */
  public int serverOf(int client, int step) {
    return servers[step][client];
  }

  private void note(long lateNanos) {
    latenessMicros.recordValue(TimeUnit.NANOSECONDS.toMicros(lateNanos));
    callsInTime += lateNanos < plan.intervalNanos() ? 1 : 0;
  }
}
