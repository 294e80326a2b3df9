package io.pims.engine;

import java.util.ArrayList;
import java.util.List;

/** Keeps the time for viewers, and wakes the ones that hold updates back until they are due. */
final class Pacer {
  double now;

  private final List<Viewer> holding = new ArrayList<>();

  /** Call once when a viewer starts to hold updates back. */
  void watch(Viewer viewer) {
    holding.add(viewer);
  }

  void releaseDue() {
    int kept = 0;
    for (int i = 0; i < holding.size(); i++) {
      if (holding.get(i).releaseDue()) {
        holding.set(kept++, holding.get(i));
      }
    }
    while (holding.size() > kept) {
      holding.remove(holding.size() - 1);
    }
  }
}
