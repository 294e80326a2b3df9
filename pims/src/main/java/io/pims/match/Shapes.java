package io.pims.match;

import java.util.Arrays;

/**
 * The geometry of extents by handle, and the exact test. It holds no infinity and no negative zero,
 * so the sign bit of a difference is a comparison, and hot loops need no branch for one.
 */
final class Shapes {
  /** Keeps the square of any distance that two radii can span finite. */
  private static final double MAX_RADIUS = 1e150;

  // The exact test rounds, and its squares underflow. Bounds grown by this much lose no pair.
  private static final double RELATIVE_SLACK = 1 + 0x1p-48;
  private static final double ABSOLUTE_SLACK = 1e-150;

  final int dimensions;
  private final Ranges ranges;
  private final double absoluteSlack;
  private final int stride;

  /** For each extent its radius, then its box's lower corner. */
  private double[] lower = {};

  /** Likewise the upper corners. Until there is a box that is no point, it is the same array. */
  private double[] upper = lower;

  Shapes(int dimensions, Ranges ranges) {
    Arguments.checkDimensions(dimensions);
    this.dimensions = dimensions;
    this.ranges = ranges;
    absoluteSlack = ranges == Ranges.CLOSED ? ABSOLUTE_SLACK : 0;
    stride = 1 + dimensions;
  }

  /** 1 if {@code a < b} and 0 if not. {@code a} must be finite, and not a negative zero. */
  static int less(double a, double b) {
    return (int) (Double.doubleToRawLongBits(a - b) >>> 63);
  }

  void check(double[] lo, double[] hi, double radius) {
    Arguments.checkBox(dimensions, lo, hi);
    if (!(radius >= 0 && radius <= MAX_RADIUS)) {
      throw new IllegalArgumentException(
          "radius must be from 0 to " + MAX_RADIUS + ", got " + radius);
    }
    if (ranges == Ranges.HALF_OPEN && radius != 0) {
      throw new IllegalArgumentException("radius must be 0 with half-open ranges, got " + radius);
    }
  }

  void grow(int capacity) {
    boolean points = upper == lower;
    lower = Arrays.copyOf(lower, Math.multiplyExact(capacity, stride));
    upper = points ? lower : Arrays.copyOf(upper, lower.length);
  }

  void set(int extent, double[] lo, double[] hi, double radius) {
    int at = extent * stride;
    lower[at] = radius + 0.0;
    for (int axis = 0; axis < dimensions; axis++) {
      at++;
      if (lo[axis] == hi[axis]) {
        lower[at] = upper[at] = lo[axis] + 0.0;
      } else {
        upper = upper == lower ? lower.clone() : upper;
        lower[at] = finite(lo[axis]);
        upper[at] = finite(ranges.last(lo[axis], hi[axis]));
      }
    }
  }

  /** The lower side of a box that surely holds the extent. */
  double low(int extent, int axis) {
    return lower[extent * stride + 1 + axis] - reach(extent);
  }

  /** The upper side of a box that surely holds the extent. */
  double high(int extent, int axis) {
    return upper[extent * stride + 1 + axis] + reach(extent);
  }

  /**
   * Brings some of a table's members into the cache. In a loop this short the processor waits for
   * many at once, where the loops that use them would wait for each in turn. The result means
   * nothing, but must be stored.
   */
  long prefetch(int[] members, long seats) {
    long sum = 0;
    for (long rest = seats; rest != 0; rest &= rest - 1) {
      int at = members[Long.numberOfTrailingZeros(rest)] * stride;
      sum += Double.doubleToRawLongBits(lower[at] + upper[at + dimensions]);
    }
    return sum;
  }

  /** The exact test. It ignores roles. */
  boolean overlap(int a, int b) {
    int atA = a * stride;
    int atB = b * stride;
    double squared = 0;
    for (int i = 1; i < stride; i++) {
      double gap = Math.max(lower[atA + i] - upper[atB + i], lower[atB + i] - upper[atA + i]);
      if (ranges == Ranges.HALF_OPEN && gap > 0) {
        return false; // The gap at an open end may be too small to square.
      }
      gap = Math.max(gap, 0);
      squared += gap * gap;
    }
    return Math.sqrt(squared) <= lower[atA] + lower[atB];
  }

  /** Those of some seats of a table whose members pass the exact test with an extent. */
  long overlapping(int extent, int[] members, long seats) {
    if (upper == lower && ranges == Ranges.CLOSED && (dimensions == 2 || dimensions == 3)) {
      return overlappingSpheres(extent, members, seats);
    }
    long apart = 0;
    for (long rest = seats; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      apart |= overlap(extent, members[seat]) ? 0 : 1L << seat;
    }
    return seats & ~apart;
  }

  /** The same sums in the same order, without the loop over axes. */
  private long overlappingSpheres(int extent, int[] members, long seats) {
    double[] spheres = lower;
    boolean flat = dimensions == 2;
    int own = extent * stride;
    double radius = spheres[own];
    double x = spheres[own + 1];
    double y = spheres[own + 2];
    double z = flat ? 0 : spheres[own + 3];
    long apart = 0;
    for (long rest = seats; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      int at = members[seat] * stride;
      double dx = x - spheres[at + 1];
      double dy = y - spheres[at + 2];
      double dz = flat ? 0 : z - spheres[at + 3];
      apart |= (long) less(radius + spheres[at], Math.sqrt(dx * dx + dy * dy + dz * dz)) << seat;
    }
    return seats & ~apart;
  }

  private double reach(int extent) {
    return lower[extent * stride] * RELATIVE_SLACK + absoluteSlack;
  }

  private static double finite(double bound) {
    return Double.isInfinite(bound) ? Math.copySign(Double.MAX_VALUE, bound) : bound + 0.0;
  }
}
