package io.pims.store;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The positions that moves have overwritten since the last tick, so that the log can be replayed.
 */
final class PositionHistory {
  private static final int NONE = ObjectStore.NONE;

  /** By handle, one more than its newest entry; 0 for none. */
  private int[] newest = {};

  // By entry: x, y and z; the log's length when the position was left; and the entry before.
  private final DoubleArrayList positions = new DoubleArrayList();
  private final IntArrayList leftAt = new IntArrayList();
  private final IntArrayList older = new IntArrayList();

  void grow(int capacity) {
    newest = Arrays.copyOf(newest, capacity);
  }

  /** A position that no action was logged at is not kept, unless the tick began with it. */
  void leave(int handle, double x, double y, double z, int logLength) {
    int last = newest[handle] - 1;
    if (last == NONE || leftAt.getInt(last) < logLength) {
      positions.add(x);
      positions.add(y);
      positions.add(z);
      leftAt.add(logLength);
      older.add(last);
      newest[handle] = older.size();
    }
  }

  /** The object where it was when that entry of the log was made. */
  ObjectSample rewind(ObjectSample latest, int logIndex) {
    int found = NONE;
    for (int entry = newest[latest.handle()] - 1;
        entry != NONE && leftAt.getInt(entry) > logIndex;
        entry = older.getInt(entry)) {
      found = entry;
    }
    return found == NONE
        ? latest
        : latest.movedTo(
            positions.getDouble(3 * found),
            positions.getDouble(3 * found + 1),
            positions.getDouble(3 * found + 2));
  }

  void clear(IntArrayList changed) {
    for (int i = 0; i < changed.size(); i++) {
      newest[changed.getInt(i)] = 0;
    }
    positions.clear();
    leftAt.clear();
    older.clear();
  }
}
