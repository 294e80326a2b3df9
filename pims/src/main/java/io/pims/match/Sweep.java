package io.pims.match;

import io.pims.match.RegionMatcher.Matches;

/**
 * Matches boxes sorted by their lower bounds on one axis, by testing each against those of the
 * other role that start within it. Slices of the work are independent, so threads can share it.
 */
final class Sweep {
  private static final int SAMPLE = 64;

  private final Side publishers;
  private final Side subscribers;
  private final int dimensions;

  Sweep(Boxes publishers, int[] ps, Boxes subscribers, int[] ss, int axis) {
    this.publishers = new Side(publishers, ps, axis);
    this.subscribers = new Side(subscribers, ss, axis);
    dimensions = publishers.dimensions;
  }

  /** The axis on which the fewest pairs of a sample overlap. */
  static int sparsestAxis(Boxes publishers, int[] ps, Boxes subscribers, int[] ss) {
    int best = 0;
    int fewest = Integer.MAX_VALUE;
    for (int axis = 0; axis < publishers.dimensions; axis++) {
      int overlaps = 0;
      for (int p = 0; p < ps.length; p += 1 + ps.length / SAMPLE) {
        for (int s = 0; s < ss.length; s += 1 + ss.length / SAMPLE) {
          overlaps += publishers.overlapsOn(axis, ps[p], subscribers, ss[s]) ? 1 : 0;
        }
      }
      if (overlaps < fewest) {
        fewest = overlaps;
        best = axis;
      }
    }
    return best;
  }

  void run(int slice, int slices, Matches matches) {
    scan(publishers, subscribers, true, slice, slices, matches);
    scan(subscribers, publishers, false, slice, slices, (s, p) -> matches.accept(p, s));
  }

  /** Of two boxes that start together, only the one whose side takes ties finds the other. */
  private void scan(
      Side own, Side other, boolean takesTies, int slice, int slices, Matches matches) {
    int stride = 2 * dimensions;
    int first = 0;
    int end = (int) ((slice + 1L) * own.boxes.length / slices);
    for (int i = (int) ((long) slice * own.boxes.length / slices); i < end; i++) {
      double lo = own.bounds[i * stride];
      double hi = own.bounds[i * stride + 1];
      double earliest = takesTies ? lo : Math.nextUp(lo);
      while (first < other.boxes.length && other.bounds[first * stride] < earliest) {
        first++;
      }
      for (int j = first; j < other.boxes.length && other.bounds[j * stride] <= hi; j++) {
        if (overlapOnOtherAxes(own.bounds, i * stride, other.bounds, j * stride)) {
          matches.accept(own.boxes[i], other.boxes[j]);
        }
      }
    }
  }

  private boolean overlapOnOtherAxes(double[] a, int atA, double[] b, int atB) {
    for (int lo = 2; lo < 2 * dimensions; lo += 2) {
      // One branch that is nearly always taken is faster than two that are coin tosses.
      if (Math.max(a[atA + lo], b[atB + lo]) > Math.min(a[atA + lo + 1], b[atB + lo + 1])) {
        return false;
      }
    }
    return true;
  }

  /** The bounds of one role, copied in sweep order with the swept axis first. */
  private static final class Side {
    final int[] boxes;
    final double[] bounds;

    Side(Boxes source, int[] boxes, int sweptAxis) {
      this.boxes = boxes;
      bounds = new double[2 * source.dimensions * boxes.length];
      int at = 0;
      for (int box : boxes) {
        for (int turn = 0; turn < source.dimensions; turn++) {
          int axis = (sweptAxis + turn) % source.dimensions;
          bounds[at++] = source.lo(box, axis);
          bounds[at++] = source.hi(box, axis);
        }
      }
    }
  }
}
