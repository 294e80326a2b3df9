package io.pims.wire;

import java.time.Duration;

/**
 * How an observer paces the updates of what it sees.
 *
 * @param distance where relevance ends; may be 0 only with {@link Policy#NONE}, which ignores it
 * @param critical the distance within which everything is fully relevant
 * @param angleDegrees the whole angle of the field of view
 * @param intervalMillis the time between updates at full relevance
 */
public record ViewSpec(
    Policy policy, double distance, double critical, double angleDegrees, double intervalMillis) {
  public static final double DEFAULT_ANGLE_DEGREES = 180;
  public static final double DEFAULT_INTERVAL_MILLIS = 250;

  /** How relevance follows from distance and direction. */
  public enum Policy {
    NONE,
    CIRCLE,
    ATTENUATED,
    FOV,
    A3
  }

  public Duration interval() {
    return ClampedDuration.ofNanos(intervalMillis * 1e6);
  }
}
