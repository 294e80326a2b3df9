package io.pims.match;

import java.util.List;

/** Brings the pairs of a tile's moved members up to date: table rows first, then the exact test. */
final class TileMatcher {
  private final Shapes shapes;
  private final long[] rows = new long[Table.SEATS];

  /** How many more pairs may start. */
  long room;

  /** Whether a pair found no room. From then on, only pairs that had started are looked at. */
  boolean full;

  TileMatcher(Shapes shapes) {
    this.shapes = shapes;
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
    if ((open & other.partnersOfMoved(table)) == 0
        || (full && table.pairs.neverPairedWith(other.index))) {
      return;
    }
    long[] before = table.pairs.rows(other.index);
    long busy = findCandidates(table, other, open, before);
    for (long rest = busy; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      long was = before[seat] & openTo(table, seat, other, open);
      long now = shapes.overlapping(table.members[seat], other.members, rows[seat]);
      if (was != now) {
        report(table, seat, other, was, now, listener);
      }
    }
  }

  /** Fills {@link #rows} for the moved seats. Returns those with a candidate or an old pair. */
  private long findCandidates(Table table, Table other, long open, long[] before) {
    long busy = 0;
    long candidates = 0;
    for (long rest = table.moved; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      long wanted = other.partnersOf(table, seat) & openTo(table, seat, other, open);
      rows[seat] = wanted & (full ? before[seat] : other.row(table, seat));
      candidates |= rows[seat];
      long any = rows[seat] | (before[seat] & wanted);
      busy |= (any | -any) >>> 63 << seat;
    }
    shapes.prefetch(other.members, table == other ? candidates | busy : candidates);
    return busy;
  }

  private static long openTo(Table table, int seat, Table other, long open) {
    return table == other ? ~table.moved | -2L << seat : open;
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
