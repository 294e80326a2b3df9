package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The part of an update that stays within single tiles: sorting what moved, unseating what left,
 * and matching the rest. Each tile is done in one go, while it is in the cache.
 */
final class InTilePass {
  private final Extents extents;
  private final Seating seating;
  private final TileMatcher matcher;
  private final IntArrayList strays;

  /** The pass adds to {@code strays} each extent that may have reached a new tile. */
  InTilePass(Extents extents, Seating seating, TileMatcher matcher, IntArrayList strays) {
    this.extents = extents;
    this.seating = seating;
    this.matcher = matcher;
    this.strays = strays;
  }

  /** Returns whether the tile needs nothing more in this update, unless an extent joins it. */
  boolean run(Tile tile, PairListener listener) {
    int size = tile.size;
    tile.sortMoved(extents.shapes);
    for (int t = 0; t < tile.tableCount; t++) {
      followCrossings(tile.tables[t]);
    }
    boolean matched = !Tiling.isDueForReview(tile) && matcher.match(tile, listener);
    for (int t = 0; t < tile.tableCount; t++) {
      tile.tables[t].cameIn = 0;
    }
    return matched && tile.size == size;
  }

  /** An extent reaches a new tile only by newly reaching out of one that it sits in. */
  private void followCrossings(Table table) {
    for (long rest = table.reachedOut; rest != 0; rest &= rest - 1) {
      int seat = Long.numberOfTrailingZeros(rest);
      seating.loosenPairs(table, seat, false);
      if (extents.flagOnce(table.members[seat])) {
        strays.add(table.members[seat]);
      }
    }
    for (long rest = table.gone; rest != 0; rest &= rest - 1) {
      seating.leave(Seating.ticket(table, Long.numberOfTrailingZeros(rest)));
    }
    table.reachedOut = 0;
    table.gone = 0;
  }
}
