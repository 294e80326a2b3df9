package io.pims.match;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A box of space, closed below and open above. It is either cut in two, or has tables that seat
 * every extent that reaches into it. Of the tiles that two extents share, their pair belongs to the
 * one that holds the lowest corner of their common box.
 */
final class Tile {
  private static final int INNER_SLOTS = Table.SLOTS - 2;

  final double[] low;
  final double[] high;
  final List<Table> tables = new ArrayList<>(1);

  @Nullable Tile parent;
  @Nullable Tile below;
  @Nullable Tile above;
  int cutAxis;
  double cutAt;

  /** The uncut tiles in this one, now and when it was laid out. */
  int leaves;

  int leavesAtFirst;

  int size;
  int sizeAtReview;
  int movesSinceReview;

  /** No table before this one has a free seat. */
  int firstWithRoom;

  boolean queued;

  /** Marks the tiles in which one extent already sits. */
  long visit;

  private final double[] slotOrigin;
  private final double[] slotsPerUnit;

  /** Makes a tile that covers all space. */
  Tile(int dimensions) {
    low = new double[dimensions];
    high = new double[dimensions];
    slotOrigin = new double[dimensions];
    slotsPerUnit = new double[dimensions];
    Arrays.fill(low, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, Double.POSITIVE_INFINITY);
  }

  boolean isCut() {
    return below != null;
  }

  boolean touches(Shapes shapes, int extent) {
    for (int axis = 0; axis < low.length; axis++) {
      if (shapes.high(extent, axis) < low[axis] || shapes.low(extent, axis) >= high[axis]) {
        return false;
      }
    }
    return true;
  }

  boolean ownsPair(Shapes shapes, int a, int b) {
    for (int axis = 0; axis < low.length; axis++) {
      double corner = Math.max(shapes.low(a, axis), shapes.low(b, axis));
      if (corner < low[axis] || corner >= high[axis]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Sorts the end points of some members of a table into their slots.
   *
   * @return those with an end point that crossed a side of the tile
   */
  long place(Shapes shapes, Table table, long seats) {
    shapes.prefetch(table.members, seats);
    long crossed = 0;
    for (int axis = 0; axis < low.length; axis++) {
      crossed |= place(shapes, table, seats, axis);
    }
    return crossed;
  }

  /**
   * Spreads the slots from the first upper end point to the last lower one. Order outside that
   * stretch tells no two members apart, so a huge member doesn't coarsen the slots.
   */
  void fitSlots(Shapes shapes) {
    for (int axis = 0; axis < low.length; axis++) {
      double first = Double.MAX_VALUE;
      double last = -Double.MAX_VALUE;
      for (int t = 0; t < tables.size(); t++) {
        Table table = tables.get(t);
        for (long rest = table.occupied(); rest != 0; rest &= rest - 1) {
          int extent = table.members[Long.numberOfTrailingZeros(rest)];
          first = Math.min(first, shapes.high(extent, axis));
          last = Math.max(last, shapes.low(extent, axis));
        }
      }
      slotOrigin[axis] = first;
      slotsPerUnit[axis] = first < last ? INNER_SLOTS / (last - first) : 0;
    }
    for (int t = 0; t < tables.size(); t++) {
      Table table = tables.get(t);
      table.deferSorting();
      place(shapes, table, table.occupied());
    }
    sizeAtReview = size;
    movesSinceReview = 0;
  }

  private long place(Shapes shapes, Table table, long seats, int axis) {
    double from = low[axis];
    double to = high[axis];
    double origin = slotOrigin[axis];
    double scale = slotsPerUnit[axis];
    long crossed = 0;
    for (long rest = seats; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      int extent = table.members[seat];
      int lower = slot(shapes.low(extent, axis), from, to, origin, scale);
      int upper = slot(shapes.high(extent, axis), from, to, origin, scale);
      crossed |= (long) table.place(seat, axis, lower, upper) << seat;
    }
    return crossed;
  }

  /** Never decreases as {@code x} grows, which is all that exactness needs. It has no branches. */
  private static int slot(double x, double from, double to, double origin, double scale) {
    int inner = 1 + Math.max(0, Math.min((int) ((x - origin) * scale), INNER_SLOTS - 1));
    int zeroIfBefore = Shapes.less(x, from) - 1;
    int onesIfBeyond = Shapes.less(x, to) - 1;
    return (inner | onesIfBeyond) & zeroIfBefore & Table.BEYOND;
  }
}
