package io.pims.match;

/** Two ints in a long, for lists and sets of pairs that hold no objects. */
final class IntPair {
  private IntPair() {}

  static long of(int first, int second) {
    return (long) first << Integer.SIZE | Integer.toUnsignedLong(second);
  }

  static int first(long pair) {
    return (int) (pair >>> Integer.SIZE);
  }

  static int second(long pair) {
    return (int) pair;
  }
}
