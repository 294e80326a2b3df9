package io.pims.client;

import io.pims.wire.Triple;

/** A position or a direction. */
public record Vector(double x, double y, double z) {
  /** In the plane: z is 0. */
  public static Vector of(double x, double y) {
    return new Vector(x, y, 0);
  }

  public static Vector of(double x, double y, double z) {
    return new Vector(x, y, z);
  }

  static Vector from(Triple triple) {
    return new Vector(triple.x(), triple.y(), triple.z());
  }

  Triple toWire() {
    return new Triple(x, y, z);
  }
}
