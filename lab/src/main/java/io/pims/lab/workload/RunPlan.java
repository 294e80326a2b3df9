package io.pims.lab.workload;

import java.util.concurrent.TimeUnit;

/** One run of an experiment. The load goes on for a second after the measured ones. */
public record RunPlan(
    Workload workload,
    int servers,
    int clients,
    Placement placement,
    int warmUpSeconds,
    int seconds,
    long seed) {

  public int objects() {
    return clients * workload.objectsPerClient();
  }

  public int clientOf(int object) {
    return object / workload.objectsPerClient();
  }

  /** A client's objects are numbered from this one up to the next client's first. */
  public int firstObjectOf(int client) {
    return client * workload.objectsPerClient();
  }

  /** Where a client connects. */
  public int serverOf(int client) {
    return client % servers;
  }

  /** Step 0 is the registration, and each later one a move. */
  public int firstMeasuredStep() {
    return 1 + warmUpSeconds * workload.callsPerSecond();
  }

  public int lastMeasuredStep() {
    return (warmUpSeconds + seconds) * workload.callsPerSecond();
  }

  public boolean isMeasured(int step) {
    return firstMeasuredStep() <= step && step <= lastMeasuredStep();
  }

  public int lastStep() {
    return lastMeasuredStep() + workload.callsPerSecond();
  }

  public long measuredMoves() {
    return (long) objects() * seconds * workload.callsPerSecond();
  }

  public long intervalNanos() {
    return TimeUnit.SECONDS.toNanos(1) / workload.callsPerSecond();
  }

  /**
   * When a call is due, from the start of the load. The clients' calls are spread evenly over each
   * interval.
   */
  public long dueNanos(int client, int step) {
    return (step - 1) * intervalNanos() + client * intervalNanos() / clients;
  }

  /** The highest step that can have been sent by {@code nanos}. */
  public int stepAt(long nanos) {
    return (int) Math.max(0, Math.min(lastStep(), Math.floorDiv(nanos, intervalNanos()) + 1));
  }
}
