package io.pims.match;

/**
 * Brings the pairs of a tile's moved members up to date: table rows first, then the exact test.
 * Members that have just come in are left for later, as their pairs may be changing tiles.
 */
final class TileMatcher {
  private final Shapes shapes;
  private final long[] candidates = new long[Table.SEATS];
  private long roomAtFirst;
  private long room;

  /** Once a pair has found no room, only pairs that had started are looked at. */
  private boolean full;

  TileMatcher(Shapes shapes) {
    this.shapes = shapes;
  }

  /** Begins a pass in which the number of pairs may grow by so many. */
  void begin(long room) {
    this.room = roomAtFirst = room;
    full = false;
  }

  /** Starts less stops, since the pass began. */
  long growth() {
    return roomAtFirst - room;
  }

  boolean heldBack() {
    return full;
  }

  /** Matches a tile, and returns whether no moved member is left. */
  boolean match(Tile tile, PairListener listener) {
    for (int t = 0; t < tile.tableCount; t++) {
      Table table = tile.tables[t];
      long seats = table.moved & ~table.cameIn;
      for (int o = 0; o < tile.tableCount && seats != 0; o++) {
        match(table, seats, tile.tables[o], listener);
      }
    }
    long left = 0;
    for (int t = 0; t < tile.tableCount && !full; t++) {
      tile.tables[t].moved &= tile.tables[t].cameIn;
      left |= tile.tables[t].moved;
    }
    return !full && left == 0;
  }

  private void match(Table table, long seats, Table other, PairListener listener) {
    // A pair of which both moved is looked at from the earlier of its seats only.
    long earlier = ~other.cameIn & (other.index <= table.index ? ~other.moved : -1);
    long later = other == table ? ~other.cameIn : earlier;
    if ((later & other.partnersOfAny(table, seats)) == 0
        || (full && table.pairs.neverPairedWith(other.index))) {
      return;
    }
    long[] pairs = table.pairs.rows(other.index);
    long busy = 0;
    for (long rest = seats; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      candidates[seat] = (other.row(table, seat) | pairs[seat]) & (earlier | (later & -2L << seat));
      // Without a branch, which would often be mispredicted.
      busy |= ((candidates[seat] | -candidates[seat]) >>> 63) << seat;
    }
    for (long rest = busy; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      long before = candidates[seat] & pairs[seat];
      long tried = full ? before : candidates[seat] & other.partnersOf(table, seat);
      long now = shapes.overlapping(table.members[seat], other.members, tried);
      if (before != now) {
        report(table, seat, other, before, now, listener);
      }
    }
  }

  private void report(
      Table table, int seat, Table other, long before, long now, PairListener listener) {
    for (long rest = before ^ now; rest != 0; rest &= rest - 1) {
      int otherSeat = Long.numberOfTrailingZeros(rest);
      if ((before & 1L << otherSeat) != 0) {
        room++;
        PairRows.flip(table, seat, other, otherSeat);
        listener.stopped(table.members[seat], other.members[otherSeat]);
      } else if (room > 0) {
        room--;
        PairRows.flip(table, seat, other, otherSeat);
        listener.started(table.members[seat], other.members[otherSeat]);
      } else {
        full = true;
      }
    }
  }
}
