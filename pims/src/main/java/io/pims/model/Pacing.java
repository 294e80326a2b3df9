package io.pims.model;

import java.time.Duration;

/**
 * How often an observer wants updates of what it sees: every {@code interval} divided by the
 * relevance, which is from 0 (never) to 1. After Bezerra, Cecin and Geyer.
 *
 * @param distance where relevance ends
 * @param critical within this, {@link Policy#A3} gives full relevance in every direction
 * @param angleDegrees the whole angle of the field of view, around the observer's heading
 */
public record Pacing(
    Policy policy, double distance, double critical, double angleDegrees, Duration interval) {
  /** What relevance depends on. */
  public enum Policy {
    /** Always 1. */
    NONE,
    /** 1 within the distance. */
    CIRCLE,
    /** Falls from 1 at the observer to 0 at the distance. */
    ATTENUATED,
    /** 1 within the distance and the field of view. */
    FOV,
    /** 1 within the critical distance; in the field of view, falls from there to 0. */
    A3
  }

  /** Refuses values that are negative or not finite, and an angle above 360. */
  public Pacing {
    if (!(distance >= 0 && critical >= 0 && Double.isFinite(distance + critical))) {
      throw new IllegalArgumentException(
          "distance and critical must be finite and 0 or more, got "
              + distance
              + " and "
              + critical);
    }
    if (!(angleDegrees >= 0 && angleDegrees <= 360) || interval.isNegative()) {
      throw new IllegalArgumentException(
          "angle must be from 0 to 360 and interval 0 or more, got "
              + angleDegrees
              + " and "
              + interval);
    }
  }

  /** The relevance of something {@code away} from the observer, in its field of view or not. */
  public double relevance(double away, boolean inField) {
    return switch (policy) {
      case NONE -> 1;
      case CIRCLE -> away <= distance ? 1 : 0;
      case ATTENUATED -> fading(away, 0);
      case FOV -> inField && away <= distance ? 1 : 0;
      case A3 -> inField || away <= critical ? fading(away, critical) : 0;
    };
  }

  private double fading(double away, double from) {
    return away <= from ? 1 : away >= distance ? 0 : (distance - away) / (distance - from);
  }
}
