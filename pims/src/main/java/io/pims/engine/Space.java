package io.pims.engine;

import io.pims.match.OverlapTracker;
import io.pims.match.TiledClt;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One kind in one world. Each has a tracker of its own, so that a huge kind slows no other. */
final class Space {
  record Key(String world, String kind) {}

  final Key key;
  final OverlapTracker tracker = new TiledClt(3);

  /** By extent handle. A removed extent's entry stays until the update that reports its pairs. */
  final List<@Nullable Body> bodies = new ArrayList<>();

  final IntArrayList removed = new IntArrayList();
  int extents;
  boolean stale;

  Space(Key key) {
    this.key = key;
  }
}
