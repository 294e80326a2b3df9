package io.pims.match;

import java.util.function.IntConsumer;

/**
 * Follows extents as they come, move and go, and reports the pairs that start and stop overlapping.
 *
 * <p>An extent is a box grown by a radius: {@code lo == hi} makes a sphere, and radius 0 a plain
 * box. Two overlap when {@code Math.sqrt(squared distance between the boxes) <= radiusA + radiusB}
 * in doubles, so touching counts. An infinite bound leaves that side open.
 *
 * <p>Changes take effect at the next update. A bad argument throws {@link IllegalArgumentException}
 * and changes nothing. A tracker is for one thread at a time.
 */
public sealed interface OverlapTracker permits Clt, TiledClt {
  /**
   * Adds an extent, copying the arrays.
   *
   * @return its handle, a small number; that of a removed extent is reused only after an update
   */
  int add(Role role, double[] lo, double[] hi, double radius);

  /** Gives an extent a new place and size, copying the arrays. */
  void move(int extent, double[] lo, double[] hi, double radius);

  void remove(int extent);

  /** Reports the net changes since the last update, those from removals included. */
  default void update(PairListener listener) {
    update(listener, Long.MAX_VALUE);
  }

  /**
   * Updates, but starts no pair that would take {@link #pairCount} past a limit. Every pair that
   * stopped is still reported, and no other. The pairs held back start at a later update, if they
   * still overlap and there is room.
   *
   * @return false if any pair was held back
   */
  boolean update(PairListener listener, long maxPairs);

  /** Visits the extents paired with this one as of the last update. */
  void forEachOverlap(int extent, IntConsumer other);

  /** The number of pairs that have started and not stopped. */
  long pairCount();
}
