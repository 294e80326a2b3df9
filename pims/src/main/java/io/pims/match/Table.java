package io.pims.match;

/**
 * A collision lookup table for up to 64 of a tile's members, each of which has a seat: one bit of a
 * {@code long}.
 *
 * <p>End points are sorted into {@link #SLOTS} slots an axis. For each slot the table keeps who has
 * started by it and who has not yet ended, so a member's row on an axis is the AND of two words,
 * and a move flips one bit for each slot that it passes. The first and last slots stand for "before
 * the tile" and "beyond it".
 */
final class Table {
  static final int SEATS = Long.SIZE;
  static final int SLOTS = 16;
  static final int BEFORE = 0;
  static final int BEYOND = SLOTS - 1;

  /** With more moves than this, sorting afresh is faster than passing slot after slot. */
  private static final int MAX_SORTED_SINGLY = 12;

  private static final int SLOT_BITS = 4;

  /** Copying these is faster than a loop that fills. */
  private static final long[] ZEROS = new long[2 * SLOTS];

  final int id;
  final int[] members = new int[SEATS];
  final PairRows pairs = new PairRows();

  Tile tile;

  /** Its place among its tile's tables. */
  int index;

  long publishers;
  long subscribers;

  /** The members whose pairs have yet to be matched. */
  long moved;

  /** Those of them that no longer start before the tile, and may bring pairs from another. */
  long cameIn;

  /** Those of them that have newly reached out of the tile, perhaps into one they don't sit in. */
  long reachedOut;

  /** Those of them that no longer touch the tile. */
  long gone;

  /** Keeps the loads of {@link Shapes#prefetch} from being optimised away. */
  long prefetched;

  private final int dimensions;

  /** By seat, then axis: the slots of the lower and the upper end point, in half a byte each. */
  private final byte[] slots;

  /** By axis: who has started by each slot, then from the last slot back who has not yet ended. */
  private final long[] sorted;

  Table(int id, Tile tile, int dimensions) {
    this.id = id;
    this.tile = tile;
    this.dimensions = dimensions;
    slots = new byte[dimensions * SEATS];
    sorted = new long[2 * dimensions * SLOTS];
    for (int axis = 0; axis < dimensions; axis++) {
      sorted[started(axis, BEYOND)] = -1;
    }
  }

  long occupied() {
    return publishers | subscribers;
  }

  /** Seats an extent in a table that has room, and returns the seat. */
  int seat(int extent, Role role) {
    int seat = Long.numberOfTrailingZeros(~occupied());
    members[seat] = extent;
    publishers |= role.publishes() ? 1L << seat : 0;
    subscribers |= role.subscribes() ? 1L << seat : 0;
    moved |= 1L << seat;
    return seat;
  }

  void vacate(int seat) {
    publishers &= ~(1L << seat);
    subscribers &= ~(1L << seat);
    moved &= ~(1L << seat);
  }

  /** The members whose roles let them pair with a member of another table. */
  long partnersOf(Table other, int seat) {
    return (subscribers & -(other.publishers >>> seat & 1))
        | (publishers & -(other.subscribers >>> seat & 1));
  }

  long partnersOfAny(Table other, long seats) {
    return ((other.publishers & seats) == 0 ? 0 : subscribers)
        | ((other.subscribers & seats) == 0 ? 0 : publishers);
  }

  /** Notes the slots of a member's end points on one axis. Rows are stale until it is sorted. */
  void place(int seat, int axis, int lower, int upper) {
    slots[seat * dimensions + axis] = (byte) (upper << SLOT_BITS | lower);
  }

  /** Sorts the end points of some members that have been placed. */
  void sort(long seats) {
    for (int axis = 0; axis < dimensions; axis++) {
      sort(seats, axis);
    }
  }

  /** Sorts the moved members, and notes which of them crossed a side of the tile. */
  void sortMoved() {
    for (int axis = 0; axis < dimensions; axis++) {
      long wereBefore = sorted[started(axis, BEFORE)];
      long wereBeyond = sorted[unended(axis, BEYOND)];
      sort(moved, axis);
      long before = sorted[started(axis, BEFORE)];
      long beyond = sorted[unended(axis, BEYOND)];
      cameIn |= moved & wereBefore & ~before;
      reachedOut |= moved & ((before & ~wereBefore) | (beyond & ~wereBeyond));
    }
  }

  /** The seats here that share a slot on every axis with a member of a table of the same tile. */
  long row(Table other, int seat) {
    // The usual axes are spelled out, as so short a loop costs more than its work.
    long row = row(other, seat, 0);
    row &= dimensions > 1 ? row(other, seat, 1) : -1;
    row &= dimensions > 2 ? row(other, seat, 2) : -1;
    for (int axis = 3; axis < dimensions; axis++) {
      row &= row(other, seat, axis);
    }
    return row;
  }

  private long row(Table other, int seat, int axis) {
    int both = other.slots[seat * dimensions + axis];
    return sorted[started(axis, upper(both))] & sorted[unended(axis, lower(both))];
  }

  private void sort(long seats, int axis) {
    if (Long.bitCount(seats) > MAX_SORTED_SINGLY) {
      countingSort(axis);
    } else {
      for (long rest = seats; rest != 0; rest &= rest - 1) {
        int seat = Long.numberOfTrailingZeros(rest);
        int both = slots[seat * dimensions + axis];
        slide(1L << seat, started(axis, BEFORE), started(axis, lower(both)));
        slide(1L << seat, unended(axis, BEYOND), unended(axis, upper(both)));
      }
    }
    // Two that both start before the tile are an earlier tile's pair: leave them out of the rows.
    sorted[unended(axis, BEFORE)] = ~sorted[started(axis, BEFORE)];
  }

  private void countingSort(int axis) {
    System.arraycopy(ZEROS, 0, sorted, started(axis, BEFORE), ZEROS.length);
    for (long rest = occupied(); rest != 0; rest &= rest - 1) {
      int both = slots[Long.numberOfTrailingZeros(rest) * dimensions + axis];
      sorted[started(axis, lower(both))] |= rest & -rest;
      sorted[unended(axis, upper(both))] |= rest & -rest;
    }
    long starts = 0;
    long ends = 0;
    for (int slot = BEFORE; slot < BEYOND; slot++) {
      starts |= sorted[started(axis, slot)];
      sorted[started(axis, slot)] = starts;
      ends |= sorted[unended(axis, BEYOND - slot)];
      sorted[unended(axis, BEYOND - slot)] = ends;
    }
    sorted[started(axis, BEYOND)] = -1;
  }

  /** In the words from {@code first} on, moves the place at which a bit turns from 0 to 1. */
  private void slide(long bit, int first, int edge) {
    for (int at = edge; at != first + BEYOND && (sorted[at] & bit) == 0; at++) {
      sorted[at] |= bit;
    }
    for (int at = edge; at != first && (sorted[at - 1] & bit) != 0; at--) {
      sorted[at - 1] &= ~bit;
    }
  }

  private static int lower(int slots) {
    return slots & BEYOND;
  }

  private static int upper(int slots) {
    return slots >> SLOT_BITS & BEYOND;
  }

  private static int started(int axis, int slot) {
    return 2 * axis * SLOTS + slot;
  }

  private static int unended(int axis, int slot) {
    return 2 * axis * SLOTS + SLOTS + BEYOND - slot;
  }
}
