package io.pims.benchmarks.match;

import ch.ethz.globis.phtree.PhTreeF;
import ch.ethz.globis.phtree.PhTreeF.PhQueryF;
import io.pims.benchmarks.match.Recording.Step;
import java.util.Arrays;

/** A PH-tree of centres: update each moved sphere, then run a window query around it. */
final class PhTreeContender extends PairSearchContender {
  private final PhTreeF<Integer> tree;
  private final PhQueryF<Integer> query;
  private final double greatestRadius;
  private final boolean[] moved;
  private final double[] from;
  private final double[] to;

  PhTreeContender(Recording recording) {
    super(recording);
    tree = PhTreeF.create(dimensions);
    greatestRadius = Arrays.stream(radii).max().orElseThrow();
    moved = new boolean[radii.length];
    from = new double[dimensions];
    to = new double[dimensions];
    for (int id = 0; id < radii.length; id++) {
      tree.put(offset(positions, id, 0, to), id);
    }
    query = tree.query(from, to);
    start();
  }

  @Override
  void search(Step step) {
    for (int id : step.ids) {
      tree.update(offset(oldPositions, id, 0, from), offset(positions, id, 0, to));
      moved[id] = true;
    }
    // When all move, each pair can be left to its larger sphere, and windows are smaller.
    boolean allMoved = step.ids.length == radii.length;
    for (int id : step.ids) {
      double reach = radii[id] + (allMoved ? radii[id] : greatestRadius);
      query.reset(offset(positions, id, -reach, from), offset(positions, id, reach, to));
      while (query.hasNext()) {
        int other = query.nextValue();
        if ((!moved[other] || isLarger(id, other)) && overlap(positions, id, other)) {
          found(id, other);
        }
      }
    }
    for (int id : step.ids) {
      moved[id] = false;
    }
  }

  private double[] offset(double[] all, int id, double by, double[] point) {
    for (int axis = 0; axis < dimensions; axis++) {
      point[axis] = all[id * dimensions + axis] + by;
    }
    return point;
  }
}
