package io.pims.lab.audit;

import io.pims.lab.workload.MovementScript;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Finds the objects whose auras overlap at one step, with a plain grid. */
final class OverlapGrid {
  private static final int NONE = -1;

  /** Receives two overlapping objects, the lower number first. */
  interface Visitor {
    void overlap(int a, int b);
  }

  private final MovementScript script;
  private final int objects;
  private final double cellSize;

  OverlapGrid(MovementScript script) {
    this.script = script;
    objects = script.plan().objects();
    cellSize = 2.01 * IntStream.range(0, objects).mapToDouble(script::aura).max().orElseThrow();
  }

  void forEachPair(int step, Visitor visitor) {
    int[] cellOf = new int[objects];
    int[] strides = new int[3];
    int cells = 1;
    for (int axis = 0; axis < 3; axis++) {
      strides[axis] = cells;
      cells *= addAxis(cellOf, step, axis, cells);
    }
    int[] first = new int[cells];
    int[] next = new int[objects];
    Arrays.fill(first, NONE);
    for (int b = 0; b < objects; b++) {
      for (int i = 0; i < 27; i++) {
        int near =
            cellOf[b] + (i % 3 - 1) + (i / 3 % 3 - 1) * strides[1] + (i / 9 - 1) * strides[2];
        for (int a = first[near]; a != NONE; a = next[a]) {
          if (script.overlap(a, step, b, step)) {
            visitor.overlap(a, b);
          }
        }
      }
      next[b] = first[cellOf[b]];
      first[cellOf[b]] = b;
    }
  }

  /** Returns the number of cells along the axis, with an empty one at each end. */
  private int addAxis(int[] cellOf, int step, int axis, int stride) {
    DoubleSummaryStatistics range =
        IntStream.range(0, objects)
            .mapToDouble(object -> script.at(object, step, axis))
            .summaryStatistics();
    for (int object = 0; object < objects; object++) {
      cellOf[object] +=
          stride * (1 + (int) ((script.at(object, step, axis) - range.getMin()) / cellSize));
    }
    return 3 + (int) ((range.getMax() - range.getMin()) / cellSize);
  }
}
