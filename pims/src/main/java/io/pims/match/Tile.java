package io.pims.match;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A box of space, closed below and open above. It is either cut in two, or has tables that seat
 * every extent that reaches into it. Of the tiles that two extents share, their pair belongs to the
 * one that holds the lowest corner of their common box.
 */
final class Tile {
  private static final int INNER_SLOTS = Table.SLOTS - 2;

  // The places in {@link #frame} of an axis's four numbers.
  private static final int LOW = 0;
  private static final int HIGH = 1;
  private static final int SLOT_ORIGIN = 2;
  private static final int SLOTS_PER_UNIT = 3;
  private static final int PER_AXIS = 4;

  Table[] tables = new Table[2];
  int tableCount;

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

  /** A bit for each {@link TileQueue} that it is in. */
  int queues;

  /** Marks the tiles in which one extent already sits. */
  long visit;

  /** Its sides and its slots, in one array to spare cache misses. */
  private final double[] frame;

  /** Makes a tile that covers all space. */
  Tile(int dimensions) {
    frame = new double[PER_AXIS * dimensions];
    for (int at = 0; at < frame.length; at += PER_AXIS) {
      frame[at + LOW] = Double.NEGATIVE_INFINITY;
      frame[at + HIGH] = Double.POSITIVE_INFINITY;
    }
  }

  /** Takes the sides of the lower or upper half of a tile that is being cut. */
  void becomeHalf(Tile whole, boolean lower) {
    parent = whole;
    System.arraycopy(whole.frame, 0, frame, 0, frame.length);
    frame[PER_AXIS * whole.cutAxis + (lower ? HIGH : LOW)] = whole.cutAt;
  }

  void append(Table table) {
    if (tableCount == tables.length) {
      tables = Arrays.copyOf(tables, 2 * tableCount);
    }
    table.tile = this;
    table.index = tableCount;
    tables[tableCount++] = table;
  }

  boolean isCut() {
    return below != null;
  }

  boolean ownsPair(Shapes shapes, int a, int b) {
    for (int axis = 0; axis < shapes.dimensions; axis++) {
      double corner = Math.max(shapes.low(a, axis), shapes.low(b, axis));
      if (corner < frame[PER_AXIS * axis + LOW] || corner >= frame[PER_AXIS * axis + HIGH]) {
        return false;
      }
    }
    return true;
  }

  /** Sorts the end points of the moved members, and notes which crossed a side. */
  void sortMoved(Shapes shapes) {
    for (int t = 0; t < tableCount; t++) {
      Table table = tables[t];
      if (table.moved != 0) {
        movesSinceReview += Long.bitCount(table.moved);
        table.prefetched = shapes.prefetch(table.members, table.moved);
        table.gone = place(shapes, table, table.moved);
        table.sortMoved();
      }
    }
  }

  /** Sorts the end points of some members of a table that are known to touch this tile. */
  void sort(Shapes shapes, Table table, long seats) {
    place(shapes, table, seats);
    table.sort(seats);
  }

  /**
   * Spreads the slots from the first upper end point to the last lower one. Order outside that
   * stretch tells no two members apart, so a huge member doesn't coarsen the slots.
   */
  void fitSlots(Shapes shapes) {
    for (int axis = 0; axis < shapes.dimensions; axis++) {
      double first = Double.MAX_VALUE;
      double last = -Double.MAX_VALUE;
      for (int t = 0; t < tableCount; t++) {
        Table table = tables[t];
        for (long rest = table.occupied(); rest != 0; rest &= rest - 1) {
          int extent = table.members[Long.numberOfTrailingZeros(rest)];
          first = Math.min(first, shapes.high(extent, axis));
          last = Math.max(last, shapes.low(extent, axis));
        }
      }
      frame[PER_AXIS * axis + SLOT_ORIGIN] = first;
      frame[PER_AXIS * axis + SLOTS_PER_UNIT] = first < last ? INNER_SLOTS / (last - first) : 0;
    }
    for (int t = 0; t < tableCount; t++) {
      sort(shapes, tables[t], tables[t].occupied());
    }
    sizeAtReview = size;
    movesSinceReview = 0;
  }

  /** Finds the slots of some members, and returns those that don't touch this tile. */
  private long place(Shapes shapes, Table table, long seats) {
    int dimensions = shapes.dimensions;
    long gone = 0;
    for (long rest = seats; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      // The usual axes are spelled out, as so short a loop costs more than its work.
      boolean touches = place(shapes, table, seat, 0);
      touches &= dimensions < 2 || place(shapes, table, seat, 1);
      touches &= dimensions < 3 || place(shapes, table, seat, 2);
      for (int axis = 3; axis < dimensions; axis++) {
        touches &= place(shapes, table, seat, axis);
      }
      if (!touches) {
        gone |= 1L << seat;
      }
    }
    return gone;
  }

  private boolean place(Shapes shapes, Table table, int seat, int axis) {
    double from = frame[PER_AXIS * axis + LOW];
    double to = frame[PER_AXIS * axis + HIGH];
    double low = shapes.low(table.members[seat], axis);
    double high = shapes.high(table.members[seat], axis);
    // Who reaches out of the tile can't be predicted, so these two have no branch.
    int lower = innerSlot(low, axis) & (Shapes.less(low, from) - 1);
    int upper = (innerSlot(high, axis) | (Shapes.less(high, to) - 1)) & Table.BEYOND;
    table.place(seat, axis, lower, upper);
    return high >= from && low < to;
  }

  /** Never decreases as {@code x} grows, which is all that exactness needs. */
  private int innerSlot(double x, int axis) {
    double slot =
        (x - frame[PER_AXIS * axis + SLOT_ORIGIN]) * frame[PER_AXIS * axis + SLOTS_PER_UNIT];
    return 1 + Math.max(0, Math.min((int) slot, INNER_SLOTS - 1));
  }
}
