package io.pims.client;

import io.pims.wire.ViewSpec;
import java.time.Duration;

/**
 * How often an observer hears of what it sees: once in the interval, divided by the object's
 * relevance from 0 to 1. Angles are whole, in degrees, around the observer's heading. Immutable.
 */
public final class Pacing {
  private final ViewSpec spec;

  private Pacing(ViewSpec spec) {
    this.spec = spec;
  }

  /** Everything is fully relevant. */
  public static Pacing none() {
    return of(ViewSpec.Policy.NONE, 0, 0, ViewSpec.DEFAULT_ANGLE_DEGREES);
  }

  /** Fully relevant within the distance, and not at all beyond it. */
  public static Pacing circle(double distance) {
    return of(ViewSpec.Policy.CIRCLE, distance, 0, ViewSpec.DEFAULT_ANGLE_DEGREES);
  }

  /** Relevance falls with distance, to nothing at {@code distance}. */
  public static Pacing attenuated(double distance) {
    return of(ViewSpec.Policy.ATTENUATED, distance, 0, ViewSpec.DEFAULT_ANGLE_DEGREES);
  }

  /** Fully relevant within both the distance and the angle, and not at all outside. */
  public static Pacing fov(double distance, double angle) {
    return of(ViewSpec.Policy.FOV, distance, 0, angle);
  }

  /** Fully relevant all round within {@code critical}; beyond it, only ahead, and ever less. */
  public static Pacing a3(double distance, double critical, double angle) {
    return of(ViewSpec.Policy.A3, distance, critical, angle);
  }

  /** The time between updates at full relevance; 250 ms unless given. */
  public Pacing withInterval(Duration interval) {
    double millis = ClientOptions.seconds(interval) * 1e3;
    return new Pacing(
        new ViewSpec(spec.policy(), spec.distance(), spec.critical(), spec.angleDegrees(), millis));
  }

  ViewSpec toWire() {
    return spec;
  }

  private static Pacing of(ViewSpec.Policy policy, double distance, double critical, double angle) {
    return new Pacing(
        new ViewSpec(policy, distance, critical, angle, ViewSpec.DEFAULT_INTERVAL_MILLIS));
  }
}
