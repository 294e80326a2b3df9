package io.pims.wire;

import java.time.Duration;

/** Turns a time that a client sent into a duration short enough to add to a clock. */
public final class ClampedDuration {
  // About 30 years: as good as never, and still safe to add to a clock in nanoseconds.
  private static final double LONGEST_NANOS = 1e18;

  private ClampedDuration() {}

  public static Duration ofNanos(double nanos) {
    return Duration.ofNanos(Math.round(Math.min(nanos, LONGEST_NANOS)));
  }
}
