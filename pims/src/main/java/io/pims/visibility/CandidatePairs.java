package io.pims.visibility;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Pairs of objects that the rule must be applied to in this tick. A pair may be listed twice. */
final class CandidatePairs {
  /** The list shrinks back to this after a burst. */
  private static final int USUAL_SIZE = 1 << 16;

  private final IntArrayList handles = new IntArrayList();

  void add(int a, int b) {
    if (a != b) {
      handles.add(a);
      handles.add(b);
    }
  }

  int size() {
    return handles.size() / 2;
  }

  int first(int pair) {
    return handles.getInt(2 * pair);
  }

  int second(int pair) {
    return handles.getInt(2 * pair + 1);
  }

  void clear() {
    int kept = Math.max(USUAL_SIZE, 2 * handles.size());
    handles.clear();
    handles.trim(kept);
  }
}
