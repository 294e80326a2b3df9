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
  double last(double lo, double hi) {
    return this == HALF_OPEN && lo < hi ? Math.nextDown(hi) : hi;
  }
}
