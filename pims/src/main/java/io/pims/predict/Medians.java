package io.pims.predict;

/** Splits a range of balls in two along an axis, without sorting it. */
final class Medians {
  private static final int SAMPLES = 32;

  private Medians() {}

  /** The axis along which a sample of the centres is most spread out. */
  static int widestAxis(Ball[] balls, int from, int to) {
    int stride = Math.max(1, (to - from) / SAMPLES);
    int widest = 0;
    double widestSpread = -1;
    for (int axis = 0; axis < 3; axis++) {
      double min = Double.POSITIVE_INFINITY;
      double max = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i += stride) {
        min = Math.min(min, balls[i].centre(axis));
        max = Math.max(max, balls[i].centre(axis));
      }
      if (max - min > widestSpread) {
        widestSpread = max - min;
        widest = axis;
      }
    }
    return widest;
  }

  /** Hoare's selection: puts at {@code rank} the ball that sorting would, the lower ones before. */
  static void select(Ball[] balls, int from, int to, int rank, int axis) {
    int low = from;
    int high = to - 1;
    while (low < high) {
      double pivot = balls[rank].centre(axis);
      int i = low;
      int j = high;
      while (i <= j) {
        while (balls[i].centre(axis) < pivot) {
          i++;
        }
        while (balls[j].centre(axis) > pivot) {
          j--;
        }
        if (i <= j) {
          Ball swapped = balls[i];
          balls[i++] = balls[j];
          balls[j--] = swapped;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
  }
}
