package io.pims.model;

/** A position or a direction. */
public record Vector(double x, double y, double z) {
  /** Refuses components that are not finite. */
  public Vector {
    if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
      throw new IllegalArgumentException(
          "a vector must be finite, got [" + x + ", " + y + ", " + z + "]");
    }
  }
}
