package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Lists the subscribers in each cell of a grid, then tests each publisher against its cells. */
final class UniformGrid extends BoxMatcher {
  /** Further axes are left to the exact test, as cells multiply with each. */
  private static final int MAX_AXES = 3;

  /** The grid is made coarser until a box lies in no more cells than this on average. */
  private static final int MAX_CELLS_PER_BOX = 8;

  @Override
  void matchBoxes(Boxes publishers, Boxes subscribers, Matches matches) {
    Cells cells = new Cells(subscribers);
    while (cells.entries(publishers) + cells.entries(subscribers)
        > MAX_CELLS_PER_BOX * ((long) publishers.size() + subscribers.size())) {
      cells.side /= 2;
    }
    IntArrayList[] lists = new IntArrayList[(int) Math.pow(cells.side, cells.axes)];
    Arrays.setAll(lists, cell -> new IntArrayList());
    for (int s : subscribers.all()) {
      cells.forEach(subscribers, s, 0, 0, cell -> lists[cell].add(s));
    }
    int[] lastTestedBy = new int[subscribers.size()];
    Arrays.fill(lastTestedBy, -1);
    for (int p : publishers.all()) {
      IntConsumer test =
          s -> {
            if (lastTestedBy[s] != p && publishers.overlaps(p, subscribers, s)) {
              matches.accept(p, s);
            }
            lastTestedBy[s] = p;
          };
      cells.forEach(publishers, p, 0, 0, cell -> lists[cell].forEach(test));
    }
  }

  /** Equal cells over the stretch in which boxes differ. The outer cells reach to infinity. */
  private static final class Cells {
    final int axes;
    int side;
    private final double[] from;
    private final double[] to;

    Cells(Boxes boxes) {
      axes = Math.min(boxes.dimensions, MAX_AXES);
      side = (int) Math.ceil(Math.pow(boxes.size(), 1.0 / axes));
      from = new double[axes];
      to = new double[axes];
      int[] all = boxes.all();
      Arrays.setAll(
          from,
          axis -> Arrays.stream(all).mapToDouble(box -> boxes.hi(box, axis)).min().orElseThrow());
      Arrays.setAll(
          to,
          axis -> Arrays.stream(all).mapToDouble(box -> boxes.lo(box, axis)).max().orElseThrow());
    }

    long entries(Boxes boxes) {
      long entries = 0;
      for (int box = 0; box < boxes.size(); box++) {
        long count = 1;
        for (int axis = 0; axis < axes; axis++) {
          count *= cell(axis, boxes.hi(box, axis)) - cell(axis, boxes.lo(box, axis)) + 1;
        }
        entries += count;
      }
      return entries;
    }

    void forEach(Boxes boxes, int box, int axis, int outerCell, IntConsumer action) {
      if (axis == axes) {
        action.accept(outerCell);
        return;
      }
      int last = cell(axis, boxes.hi(box, axis));
      for (int cell = cell(axis, boxes.lo(box, axis)); cell <= last; cell++) {
        forEach(boxes, box, axis + 1, outerCell * side + cell, action);
      }
    }

    private int cell(int axis, double x) {
      double length = to[axis] - from[axis];
      int cell = length > 0 ? (int) ((x - from[axis]) * (side / length)) : 0;
      return Math.max(0, Math.min(cell, side - 1));
    }
  }
}
