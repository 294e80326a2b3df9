package io.pims.wire;

import org.jspecify.annotations.Nullable;

/** An object to register, with its defaults filled in. Only one with kinds may lack an aura. */
public record ObjectSpec(
    String name,
    String type,
    String world,
    Triple pos,
    @Nullable Double aura,
    double maxSpeed,
    Payload state,
    @Nullable Triple heading,
    boolean persistent,
    Interest interest) {
  public static final double DEFAULT_MAX_SPEED = 10;

  /** An object with only the required fields. */
  public static ObjectSpec of(Triple pos, double aura) {
    return new ObjectSpec(
        "", "", "", pos, aura, DEFAULT_MAX_SPEED, Payload.EMPTY, null, false, Interest.NOT_GIVEN);
  }
}
