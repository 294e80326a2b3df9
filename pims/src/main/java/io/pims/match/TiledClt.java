package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The tracker to use: space is divided into tiles, each with a small collision lookup table of its
 * own. Tiles fit themselves to the extents, an update costs in proportion to what moved, and memory
 * grows with the extents and their pairs.
 */
public final class TiledClt implements OverlapTracker {
  /** With more moves than this, sorting a table afresh is faster than passing slot after slot. */
  private static final int MAX_MOVES_SORTED_SINGLY = 8;

  /** When this share has changed, finding the seats of each costs more than redoing the rest. */
  private static final double NEARLY_ALL = 0.85;

  private final Extents extents;
  private final Seating seating;
  private final Tiling tiling;
  private final TileMatcher matcher;

  /** The extents that may touch other tiles than those in which they sit. */
  private final IntArrayList strays = new IntArrayList();

  private long pairs;

  /** Makes a tracker with closed ranges. */
  public TiledClt(int dimensions) {
    this(dimensions, Ranges.CLOSED);
  }

  /** Makes a tracker. With half-open ranges every radius must be 0. */
  public TiledClt(int dimensions, Ranges ranges) {
    extents = new Extents(dimensions, ranges);
    seating = new Seating(extents);
    tiling = new Tiling(extents, seating);
    matcher = new TileMatcher(extents.shapes);
  }

  @Override
  public int add(Role role, double[] lo, double[] hi, double radius) {
    return extents.add(role, lo, hi, radius);
  }

  @Override
  public void move(int extent, double[] lo, double[] hi, double radius) {
    extents.move(extent, lo, hi, radius);
  }

  @Override
  public void remove(int extent) {
    extents.remove(extent);
  }

  @Override
  public boolean update(PairListener listener, long maxPairs) {
    Arguments.checkMaxPairs(maxPairs);
    if (extents.changed().isEmpty() && tiling.queue().isEmpty()) {
      return true;
    }
    markChanges();
    placeMoved();
    tiling.reseat(strays);
    strays.clear();
    pairs -= seating.settlePairs(listener);
    extents.settle();
    boolean complete = matchQueue(listener, maxPairs);
    if (!complete && pairs < maxPairs) {
      complete = matchQueue(listener, maxPairs); // Later stops made more room.
    }
    if (complete) {
      tiling.clearQueue();
    }
    return complete;
  }

  @Override
  public void forEachOverlap(int extent, IntConsumer other) {
    extents.checkKnown(extent);
    seating.forEachPartner(extent, other);
  }

  @Override
  public long pairCount() {
    return pairs;
  }

  private void markChanges() {
    IntArrayList changed = extents.changed();
    boolean nearlyAll = changed.size() > NEARLY_ALL * extents.size();
    if (nearlyAll) {
      tiling.markAllMoved();
    }
    for (int i = 0; i < changed.size(); i++) {
      int extent = changed.getInt(i);
      boolean present = extents.isPresent(extent);
      int ticket = seating.first(extent);
      if (present && ticket == Seating.NONE) {
        strays.add(extent);
      }
      while (ticket != Seating.NONE && !(present && nearlyAll)) {
        int next = seating.next(ticket);
        Table table = seating.table(ticket);
        tiling.enqueue(table.tile);
        if (present) {
          table.moved |= 1L << Seating.seat(ticket);
        } else {
          seating.leave(ticket);
        }
        ticket = next;
      }
    }
  }

  /** An extent reaches a new tile only by crossing a side of one that it is in. */
  private void placeMoved() {
    List<Tile> queue = tiling.queue();
    for (int i = 0; i < queue.size(); i++) {
      Tile tile = queue.get(i);
      for (int t = 0; t < tile.tables.size(); t++) {
        Table table = tile.tables.get(t);
        int moves = Long.bitCount(table.moved);
        tile.movesSinceReview += moves;
        if (moves > MAX_MOVES_SORTED_SINGLY) {
          table.deferSorting();
        }
        for (long rest = tile.place(extents.shapes, table, table.moved);
            rest != 0;
            rest &= rest - 1) {
          int seat = Long.numberOfTrailingZeros(rest);
          seating.loosenPairs(table, seat, false);
          if (extents.flagOnce(table.members[seat])) {
            strays.add(table.members[seat]);
          }
        }
      }
    }
  }

  private boolean matchQueue(PairListener listener, long maxPairs) {
    matcher.room = maxPairs - pairs;
    matcher.full = false;
    List<Tile> queue = tiling.queue();
    for (int i = 0; i < queue.size(); i++) {
      matcher.match(queue.get(i), listener);
    }
    pairs = maxPairs - matcher.room;
    return !matcher.full;
  }
}
