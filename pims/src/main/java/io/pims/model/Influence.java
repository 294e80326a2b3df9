package io.pims.model;

/**
 * How far an object reaches in one kind of influence.
 *
 * @param emits the radius that it gives off, or {@link #NONE}
 * @param senses the radius that it takes in, or {@link #NONE}
 */
public record Influence(String kind, double emits, double senses) {
  /** The kind that a plain aura both emits and senses. */
  public static final String PRESENCE = "presence";

  /** Any sum with this radius is below every distance. */
  public static final double NONE = Double.NEGATIVE_INFINITY;

  public boolean isEmitted() {
    return emits != NONE;
  }

  public boolean isSensed() {
    return senses != NONE;
  }
}
