package io.pims.server.placement;

import java.math.BigDecimal;

/** A box of the world, the same in every world. Its edges are in it. */
public final class Region {
  private final String text;
  private final double[] lo = {
    Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY
  };
  private final double[] hi = {
    Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY
  };

  /**
   * Reads two corners, as {@code X1,Y1,X2,Y2} or {@code X1,Y1,Z1,X2,Y2,Z2}. An empty bound leaves
   * that side open.
   */
  public Region(String text) {
    this.text = text;
    String[] bounds = text.split(",", -1);
    if (bounds.length != 4 && bounds.length != 6) {
      throw refusal("be X1,Y1,X2,Y2 or X1,Y1,Z1,X2,Y2,Z2");
    }
    int axes = bounds.length / 2;
    for (int axis = 0; axis < axes; axis++) {
      lo[axis] = bound(bounds[axis], lo[axis]);
      hi[axis] = bound(bounds[axes + axis], hi[axis]);
      if (lo[axis] > hi[axis]) {
        throw refusal("give its lower corner first");
      }
    }
  }

  /** Whether the point is inside, or no more than {@code band} outside on every axis. */
  public boolean contains(double x, double y, double z, double band) {
    return within(0, x, band) && within(1, y, band) && within(2, z, band);
  }

  @Override
  public String toString() {
    return text;
  }

  private boolean within(int axis, double value, double band) {
    return lo[axis] - band <= value && value <= hi[axis] + band;
  }

  private double bound(String number, double open) {
    try {
      return number.isBlank() ? open : new BigDecimal(number.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw refusal("hold only numbers");
    }
  }

  private IllegalArgumentException refusal(String rule) {
    return new IllegalArgumentException("region must " + rule + ", got \"" + text + '"');
  }
}
