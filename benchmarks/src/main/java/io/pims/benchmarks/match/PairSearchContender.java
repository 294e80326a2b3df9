package io.pims.benchmarks.match;

import io.pims.benchmarks.match.Recording.Step;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Derives enters and leaves from a peer that finds only the current pairs. It needs no hash set: a
 * pair enters if it didn't overlap at the old positions, and a listed pair leaves if it doesn't
 * overlap at the new.
 */
abstract class PairSearchContender extends Contender {
  final int dimensions;
  final double[] radii;
  final double[] positions;
  final double[] oldPositions;
  private int[] pairs = {};
  private int end;
  private boolean started;

  PairSearchContender(Recording recording) {
    super(recording);
    dimensions = recording.dimensions;
    radii = recording.radii;
    positions = recording.start.clone();
    oldPositions = positions.clone();
  }

  /**
   * Calls {@link #found} once for each overlapping pair with a sphere that moved. It may report
   * unmoved pairs too.
   */
  abstract void search(Step step);

  /** Finds the first pairs, as if every sphere had just moved in. */
  final void start() {
    int[] all = new int[radii.length];
    Arrays.setAll(all, id -> id);
    search(new Step(all, positions));
    started = true;
  }

  @Override
  final void play(Step step) {
    copy(step, positions);
    for (int i = end - 2; i >= 0; i -= 2) {
      if (!overlap(positions, pairs[i], pairs[i + 1])) {
        leaves++;
        pairs[i + 1] = pairs[--end];
        pairs[i] = pairs[--end];
      }
    }
    search(step);
    copy(step, oldPositions);
  }

  final void found(int a, int b) {
    if (!started || !overlap(oldPositions, a, b)) {
      enters++;
      pairs = IntArrays.grow(pairs, end + 2);
      pairs[end++] = a;
      pairs[end++] = b;
    }
  }

  final boolean overlap(double[] at, int a, int b) {
    double reach = radii[a] + radii[b];
    double x = at[a * dimensions] - at[b * dimensions];
    double y = at[a * dimensions + 1] - at[b * dimensions + 1];
    double z = dimensions == 3 ? at[a * 3 + 2] - at[b * 3 + 2] : 0;
    return x * x + y * y + z * z <= reach * reach;
  }

  /** Orders spheres by size, so that only the larger of two need look for the other. */
  final boolean isLarger(int a, int b) {
    return radii[a] > radii[b] || (radii[a] == radii[b] && a > b);
  }

  private void copy(Step step, double[] all) {
    if (step.positions.length == all.length) {
      System.arraycopy(step.positions, 0, all, 0, all.length);
      return;
    }
    for (int i = 0; i < step.ids.length; i++) {
      System.arraycopy(step.positions, i * dimensions, all, step.ids[i] * dimensions, dimensions);
    }
  }
}
