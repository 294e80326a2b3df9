package io.pims.match;

/** Whether a range holds its upper bound. */
public enum Ranges {
  /** Ranges that touch overlap. */
  CLOSED,

  /** As in HLA: two overlap when {@code lo1 < hi2 && lo2 < hi1}, or when {@code lo1 == lo2}. */
  HALF_OPEN;

  /**
   * The greatest value in a range. Two ranges of either kind overlap exactly when each one's lower
   * bound is at most the other's last value, so matchers need only know closed ranges.
   */
  public double last(double lo, double hi) {
    return this == HALF_OPEN && lo < hi ? Math.nextDown(hi) : hi;
  }

  static void checkBox(int dimensions, double[] lo, double[] hi) {
    if (lo.length != dimensions || hi.length != dimensions) {
      throw new IllegalArgumentException(
          "lo and hi must have %d values each, got %d and %d"
              .formatted(dimensions, lo.length, hi.length));
    }
    for (int axis = 0; axis < dimensions; axis++) {
      // Also false for NaN, and for a range that lies wholly at infinity.
      if (!(hi[axis] - lo[axis] >= 0)) {
        throw new IllegalArgumentException(
            "lo[%d] and hi[%d] must make a range, got %s and %s"
                .formatted(axis, axis, lo[axis], hi[axis]));
      }
    }
  }
}
