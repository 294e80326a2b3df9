package io.pims.match;

import java.util.List;

/** Brings the pairs of a tile's moved members up to date: table rows first, then the exact test. */
final class TileMatcher {
  private final Extents extents;

  /** How many more pairs may start. */
  long room;

  /** Whether a pair found no room. From then on, only pairs that had started are looked at. */
  boolean full;

  TileMatcher(Extents extents) {
    this.extents = extents;
  }

  void match(Tile tile, PairListener listener) {
    List<Table> tables = tile.tables;
    for (int t = 0; t < tables.size(); t++) {
      tables.get(t).sort();
    }
    for (int t = 0; t < tables.size(); t++) {
      Table table = tables.get(t);
      for (int o = 0; o < tables.size() && table.moved != 0; o++) {
        match(table, tables.get(o), listener);
      }
    }
    for (int t = 0; t < tables.size() && !full; t++) {
      tables.get(t).moved = 0;
    }
  }

  private void match(Table table, Table other, PairListener listener) {
    // A pair of which both moved is looked at from the earlier of its seats only.
    long open = other.index < table.index ? ~other.moved : -1;
    if ((open & other.partnersOf(table, table.moved)) == 0
        || (full && table.pairs.neverPairedWith(other.index))) {
      return;
    }
    for (long rest = table.moved; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      if (other == table) {
        open &= ~(1L << seat);
      }
      long before = table.pairs.row(seat, other.index) & open;
      long candidates =
          full ? before : other.row(table, seat) & other.partnersOf(table, 1L << seat) & open;
      if ((before | candidates) != 0) {
        long now = overlapping(table.members[seat], other, candidates);
        report(table, seat, other, before, now, listener);
      }
    }
  }

  private long overlapping(int extent, Table other, long candidates) {
    long overlapping = 0;
    for (long rest = candidates; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      overlapping |= extents.overlap(extent, other.members[seat]) ? 1L << seat : 0;
    }
    return overlapping;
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
