package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntConsumer;

/**
 * The tracker to use: space is divided into tiles, each with a small collision lookup table of its
 * own. Tiles fit themselves to the extents, an update costs in proportion to what moved, and memory
 * grows with the extents and their pairs.
 */
public final class TiledClt implements OverlapTracker {
  /** When this share has changed, finding the seats of each costs more than redoing the rest. */
  private static final double NEARLY_ALL = 0.85;

  private final Extents extents;
  private final Seating seating;
  private final Tiling tiling;
  private final InTilePass inTilePass;
  private final TileMatcher matcher;
  private final TileQueue touched = TileQueue.touched();
  private final TileQueue unsettled = TileQueue.unsettled();

  /** The extents that may touch tiles in which they don't sit yet. */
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
    tiling = new Tiling(extents, seating, unsettled);
    matcher = new TileMatcher(extents.shapes);
    inTilePass = new InTilePass(extents, seating, matcher, strays);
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
    if (extents.changed().isEmpty() && unsettled.size() == 0) {
      return true;
    }
    markChanges();
    passThroughTouched(listener, maxPairs);
    tiling.reseat(strays);
    strays.clear();
    pairs -= seating.settlePairs(listener);
    extents.settle();
    boolean complete = matchUnsettled(listener, maxPairs);
    if (!complete && pairs < maxPairs) {
      complete = matchUnsettled(listener, maxPairs); // Later stops made more room.
    }
    if (complete) {
      unsettled.clear();
    }
    return complete;
  }

  @Override
  public void forEachOverlap(int extent, IntConsumer other) {
    extents.checkKnown(extent);
    seating.forEachPartner(extent, other);
  }

  /**
   * Visits, once each, the extents that such an extent would be paired with if it were added. Call
   * it only while no change waits for an update.
   */
  public void search(Role role, double[] lo, double[] hi, double radius, IntConsumer visitor) {
    extents.shapes.check(lo, hi, radius);
    if (!extents.changed().isEmpty()) {
      throw new IllegalStateException("a search needs an update after the last change");
    }
    tiling.search(role, extents.probe(lo, hi, radius), visitor);
  }

  @Override
  public long pairCount() {
    return pairs;
  }

  private void markChanges() {
    IntArrayList changed = extents.changed();
    boolean nearlyAll = changed.size() > NEARLY_ALL * extents.size();
    if (nearlyAll) {
      tiling.markAllMoved(touched);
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
        if (present) {
          touched.add(table.tile);
          table.moved |= 1L << Seating.seat(ticket);
        } else {
          unsettled.add(table.tile);
          seating.leave(ticket);
        }
        ticket = next;
      }
    }
  }

  private void passThroughTouched(PairListener listener, long maxPairs) {
    matcher.begin(maxPairs - pairs);
    for (int i = 0; i < touched.size(); i++) {
      if (!inTilePass.run(touched.get(i), listener)) {
        unsettled.add(touched.get(i));
      }
    }
    pairs += matcher.growth();
    touched.clear();
  }

  private boolean matchUnsettled(PairListener listener, long maxPairs) {
    matcher.begin(maxPairs - pairs);
    for (int i = 0; i < unsettled.size(); i++) {
      matcher.match(unsettled.get(i), listener);
    }
    pairs += matcher.growth();
    return !matcher.heldBack();
  }
}
