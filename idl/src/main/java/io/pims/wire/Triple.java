package io.pims.wire;

/** A position or a heading as it was sent; {@link CommandValidator} checks its range. */
public record Triple(double x, double y, double z) {
  /** Turns -0.0 into 0.0, so that one place has one value for whatever sorts or hashes it. */
  public Triple {
    x += 0.0;
    y += 0.0;
    z += 0.0;
  }
}
