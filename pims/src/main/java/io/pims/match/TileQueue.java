package io.pims.match;

import java.util.ArrayList;
import java.util.List;

/** Tiles that wait for some work, each once. A bit of {@link Tile#queues} says that it is here. */
final class TileQueue {
  private final int bit;
  private final List<Tile> tiles = new ArrayList<>();

  private TileQueue(int bit) {
    this.bit = bit;
  }

  /** For tiles in which a member moved. */
  static TileQueue touched() {
    return new TileQueue(1);
  }

  /** For tiles whose seating may change. One that has since been cut or dropped has no tables. */
  static TileQueue unsettled() {
    return new TileQueue(2);
  }

  void add(Tile tile) {
    if ((tile.queues & bit) == 0) {
      tile.queues |= bit;
      tiles.add(tile);
    }
  }

  int size() {
    return tiles.size();
  }

  Tile get(int index) {
    return tiles.get(index);
  }

  void clear() {
    for (int i = 0; i < tiles.size(); i++) {
      tiles.get(i).queues &= ~bit;
    }
    tiles.clear();
  }
}
