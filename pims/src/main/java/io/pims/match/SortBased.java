package io.pims.match;

import java.util.Arrays;

/**
 * Raczy, Tan and Yu's algorithm. Every pair starts as a set bit. A sweep along each axis clears
 * from a publisher's row the subscribers that end before it, and a sweep back those that start
 * after it.
 */
final class SortBased extends BoxMatcher {
  /** Subscribers are taken this many words at a time, so that memory is not quadratic. */
  private static final int WORDS = 32;

  private static final int BATCH = WORDS * Long.SIZE;

  @Override
  void matchBoxes(Boxes publishers, Boxes subscribers, Matches matches) {
    int[][] byLower = new int[publishers.dimensions][];
    int[][] byUpper = new int[publishers.dimensions][];
    Arrays.setAll(byLower, axis -> sorted(publishers, 0, publishers.size(), axis, false));
    Arrays.setAll(byUpper, axis -> sorted(publishers, 0, publishers.size(), axis, true));
    long[][] rows = new long[publishers.size()][WORDS];
    for (int from = 0; from < subscribers.size(); from += BATCH) {
      int to = Math.min(from + BATCH, subscribers.size());
      for (long[] row : rows) {
        Arrays.fill(row, -1);
      }
      for (int axis = 0; axis < publishers.dimensions; axis++) {
        long[] started = new long[WORDS];
        int[] starts = sorted(subscribers, from, to, axis, false);
        int next = 0;
        for (int p : byUpper[axis]) {
          while (next < starts.length
              && subscribers.lo(starts[next], axis) <= publishers.hi(p, axis)) {
            set(started, starts[next++] - from);
          }
          keepOnly(rows[p], started);
        }
        long[] unended = new long[WORDS];
        int[] ends = sorted(subscribers, from, to, axis, true);
        next = ends.length - 1;
        for (int i = publishers.size() - 1; i >= 0; i--) {
          int p = byLower[axis][i];
          while (next >= 0 && subscribers.hi(ends[next], axis) >= publishers.lo(p, axis)) {
            set(unended, ends[next--] - from);
          }
          keepOnly(rows[p], unended);
        }
      }
      report(rows, from, matches);
    }
  }

  private static int[] sorted(Boxes boxes, int from, int to, int axis, boolean byUpper) {
    int[] order = new int[to - from];
    Arrays.setAll(order, i -> from + i);
    boxes.sort(order, axis, byUpper);
    return order;
  }

  private static void set(long[] bits, int bit) {
    bits[bit / Long.SIZE] |= 1L << bit;
  }

  private static void keepOnly(long[] row, long[] bits) {
    for (int word = 0; word < WORDS; word++) {
      row[word] &= bits[word];
    }
  }

  private static void report(long[][] rows, int firstSubscriber, Matches matches) {
    for (int p = 0; p < rows.length; p++) {
      for (int word = 0; word < WORDS; word++) {
        for (long rest = rows[p][word]; rest != 0; rest &= rest - 1) {
          matches.accept(p, firstSubscriber + word * Long.SIZE + Long.numberOfTrailingZeros(rest));
        }
      }
    }
  }
}
