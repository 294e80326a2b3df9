package io.pims.model;

import org.jspecify.annotations.Nullable;

/** The newest-wins part of an object: where it is, where it faces, and its application state. */
public record Situation(Vector position, @Nullable Vector heading, State state) {
  /** A position with no heading and no state. */
  public static Situation at(double x, double y, double z) {
    return new Situation(new Vector(x, y, z), null, State.EMPTY);
  }
}
