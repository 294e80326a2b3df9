package io.pims.benchmarks.match;

import io.pims.benchmarks.match.Recording.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** Points in a cube that travel straight at their own speeds and bounce off its walls. */
final class BouncingPoints {
  final int size;
  final double[] positions;
  private final int dimensions;
  private final double side;

  private final double[] velocities;
  private final SplittableRandom random;

  /** {@code stride} draws how far a point goes in one step. */
  BouncingPoints(
      SplittableRandom random, int dimensions, int size, double side, DoubleSupplier stride) {
    this.random = random;
    this.dimensions = dimensions;
    this.size = size;
    this.side = side;
    positions = random.doubles(size * (long) dimensions, 0, side).toArray();
    velocities = new double[positions.length];

    for (int id = 0; id < size; id++) {
      double length = stride.getAsDouble();
      for (int axis = 0; axis < dimensions; axis++) {
        velocities[id * dimensions + axis] = random.nextGaussian();
      }
      setStride(id, length);
    }
  }

  void advance(int id) {
    for (int at = id * dimensions; at < (id + 1) * dimensions; at++) {
      if (positions[at] + velocities[at] < 0 || positions[at] + velocities[at] > side) {
        velocities[at] = -velocities[at];
      }
      positions[at] += velocities[at];
    }
  }

  /** Records some steps and then the same backwards. Each moves a fresh random choice of points. */
  Recording record(double[] radii, int steps, int movesPerStep) {
    double[] start = positions.clone();
    List<Step> there = new ArrayList<>();
    List<Step> back = new ArrayList<>();
    for (int i = 0; i < steps; i++) {
      int[] ids = choose(movesPerStep);
      back.add(0, snapshot(ids));
      Arrays.stream(ids).forEach(this::advance);
      there.add(snapshot(ids));
    }
    there.addAll(back);
    return new Recording(dimensions, radii, start, there);
  }

  private int[] choose(int count) {
    int[] ids = new int[count];
    for (int id = 0, chosen = 0; chosen < count; id++) {
      if (random.nextInt(size - id) < count - chosen) {
        ids[chosen++] = id;
      }
    }
    return ids;
  }

  private Step snapshot(int[] ids) {
    double[] now = new double[ids.length * dimensions];
    Arrays.setAll(now, at -> positions[ids[at / dimensions] * dimensions + at % dimensions]);
    return new Step(ids, now);
  }

  private void setStride(int id, double length) {
    double squared = 0;
    for (int at = id * dimensions; at < (id + 1) * dimensions; at++) {
      squared += velocities[at] * velocities[at];
    }
    for (int at = id * dimensions; at < (id + 1) * dimensions && squared > 0; at++) {
      velocities[at] *= length / Math.sqrt(squared);
    }
  }
}
