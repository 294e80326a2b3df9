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
  static final int SLOTS = 32;
  static final int BEFORE = 0;
  static final int BEYOND = SLOTS - 1;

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

  private final int dimensions;

  /** The slot of each end point: by axis, then lower or upper, then seat. */
  private final byte[] slots;

  /** By axis, then slot: who has started by it, and then who ends in or after it. */
  private final long[] sorted;

  /** Whether {@link #sorted} has been left behind, to be built again in one go. */
  private boolean unsorted = true;

  Table(int id, Tile tile, int dimensions) {
    this.id = id;
    this.tile = tile;
    this.dimensions = dimensions;
    slots = new byte[2 * dimensions * SEATS];
    sorted = new long[2 * dimensions * SLOTS];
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

  long partnersOfMoved(Table other) {
    return ((other.publishers & other.moved) == 0 ? 0 : subscribers)
        | ((other.subscribers & other.moved) == 0 ? 0 : publishers);
  }

  /** Stops sorting move by move, which costs more than one {@link #sort} when many move. */
  void deferSorting() {
    unsorted = true;
  }

  /**
   * Moves a member's end points on one axis.
   *
   * @return 1 if it has newly reached out through a side of the tile or has left it, and 0 if not
   */
  int place(int seat, int axis, int lower, int upper) {
    int at = 2 * axis * SEATS + seat;
    int oldLower = slots[at];
    int oldUpper = slots[at + SEATS];
    slots[at] = (byte) lower;
    slots[at + SEATS] = (byte) upper;
    if (!unsorted) {
      int started = 2 * axis * SLOTS;
      int unended = started + SLOTS;
      flip(seat, started, oldLower, lower);
      flip(seat, unended + 1, oldUpper, upper);
      sorted[unended + BEFORE] = ~sorted[started + BEFORE];
    }
    int reachedOut =
        (isBefore(lower) & ~isBefore(oldLower)) | (isBeyond(upper) & ~isBeyond(oldUpper));
    return reachedOut | isBefore(upper) | isBeyond(lower);
  }

  /** Catches up after {@link #deferSorting}, with a counting sort. */
  void sort() {
    if (!unsorted) {
      return;
    }
    unsorted = false;
    for (int started = 0, at = 0; at < slots.length; started += 2 * SLOTS, at += 2 * SEATS) {
      int unended = started + SLOTS;
      System.arraycopy(ZEROS, 0, sorted, started, ZEROS.length);
      for (int seat = 0; seat < SEATS; seat++) {
        sorted[started + slots[at + seat]] |= 1L << seat;
        sorted[unended + slots[at + SEATS + seat]] |= 1L << seat;
      }
      long starts = 0;
      long ends = 0;
      for (int slot = 0; slot < SLOTS; slot++) {
        starts |= sorted[started + slot];
        sorted[started + slot] = starts;
        ends |= sorted[unended + BEYOND - slot];
        sorted[unended + BEYOND - slot] = ends;
      }
      // Two that both start before the tile are an earlier tile's pair: leave them out of the rows.
      sorted[unended + BEFORE] = ~sorted[started + BEFORE];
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
    int lower = other.slots[2 * axis * SEATS + seat];
    int upper = other.slots[(2 * axis + 1) * SEATS + seat];
    return sorted[2 * axis * SLOTS + upper] & sorted[(2 * axis + 1) * SLOTS + lower];
  }

  private void flip(int seat, int base, int from, int to) {
    for (int slot = Math.min(from, to); slot < Math.max(from, to); slot++) {
      sorted[base + slot] ^= 1L << seat;
    }
  }

  private static int isBefore(int slot) {
    return (slot - 1) >>> 31;
  }

  private static int isBeyond(int slot) {
    return (BEYOND - 1 - slot) >>> 31;
  }
}
