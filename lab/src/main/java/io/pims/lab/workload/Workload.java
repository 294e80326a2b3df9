package io.pims.lab.workload;

import java.time.Duration;
import java.util.SplittableRandom;

/** What the clients of an experiment do. */
public enum Workload {
  /** Morgan, Lu and Storey's workload. Deliveries wait for the client's next call. */
  PAPER(10, TargetChase.STEPS_PER_SECOND, Duration.ofSeconds(1)),
  /** People in 2-D who see about 40 others. Deliveries go out each tick. */
  TOWN(1, Waypoints.STEPS_PER_SECOND, Duration.ZERO);

  /** The objects start evenly spread, and take about this long to gather. */
  private static final int LEAD_IN_SECONDS = 60;

  private final int objectsPerClient;
  private final int callsPerSecond;
  private final Duration flush;

  Workload(int objectsPerClient, int callsPerSecond, Duration flush) {
    this.objectsPerClient = objectsPerClient;
    this.callsPerSecond = callsPerSecond;
    this.flush = flush;
  }

  public int objectsPerClient() {
    return objectsPerClient;
  }

  /** A call moves all of a client's objects by one step. */
  public int callsPerSecond() {
    return callsPerSecond;
  }

  public Duration flush() {
    return flush;
  }

  /** The movement of that many objects, already a minute in. */
  public Movement start(int objects, SplittableRandom random) {
    Movement movement =
        this == PAPER ? new TargetChase(random, objects) : new Waypoints(random, objects);
    for (int step = 0; step < LEAD_IN_SECONDS * callsPerSecond; step++) {
      movement.step();
    }
    return movement;
  }
}
