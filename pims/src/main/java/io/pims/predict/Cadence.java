package io.pims.predict;

/** How often an object publishes, as observed: the paper's {@code tp}. All times are seconds. */
public final class Cadence {
  private static final double ASSUMED_INTERVAL = 1;
  private static final double NETWORK_JITTER = 0.03;
  private static final double FORGETTING = 0.9;

  private final Timing timing;
  private double movedAt;
  private double activeAt;
  private double lastGap;
  private double interval;
  private double longestGap;

  public Cadence(Timing timing, double now) {
    this.timing = timing;
    movedAt = now;
    activeAt = now;
    lastGap = Math.min(ASSUMED_INTERVAL, timing.ta());
    interval = lastGap;
    longestGap = lastGap;
  }

  /** Something about the object has changed: its position, or only its state or heading. */
  public void published(double now, boolean moved) {
    activeAt = now;
    if (!moved) {
      return;
    }
    double gap = Math.min(Math.max(now - movedAt, timing.tick()), timing.ta());
    // The shorter of the last two gaps, so that a single pause is not taken for a slow rate.
    interval = Math.min(gap, lastGap);
    longestGap = Math.max(gap, FORGETTING * longestGap);
    lastGap = gap;
    movedAt = now;
  }

  /** Whether it has stopped publishing changes. */
  public boolean isStill(double now) {
    return now - activeAt > patience();
  }

  /** The likely time to its next move. */
  double interval() {
    return interval;
  }

  /** The most travelling time that one honest move makes up for. */
  double patience() {
    return 1.25 * longestGap + jitter();
  }

  /** The most travelling time that an honest move arriving now would make up for. */
  double slack(double now) {
    return Math.min(now - movedAt + jitter(), patience());
  }

  private double jitter() {
    return timing.tick() + NETWORK_JITTER + interval / 8;
  }
}
