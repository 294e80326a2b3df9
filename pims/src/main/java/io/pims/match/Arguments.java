package io.pims.match;

/** The checks that trackers and matchers share. Each names the argument and its value. */
final class Arguments {
  private Arguments() {}

  static void checkDimensions(int dimensions) {
    if (dimensions < 1) {
      throw new IllegalArgumentException("dimensions must be 1 or more, got " + dimensions);
    }
  }

  static void checkMaxPairs(long maxPairs) {
    if (maxPairs < 0) {
      throw new IllegalArgumentException("maxPairs must be 0 or more, got " + maxPairs);
    }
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
