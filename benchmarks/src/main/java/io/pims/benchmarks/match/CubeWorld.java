package io.pims.benchmarks.match;

import io.pims.match.OverlapTracker;
import io.pims.match.PairListener;
import io.pims.match.Role;
import java.util.SplittableRandom;

/** The CLT paper's workload: equal cubes, the first half subscribers, at up to 2 units a step. */
final class CubeWorld implements PairListener {
  private final OverlapTracker tracker;
  private final BouncingPoints swarm;
  private final double width;
  private final double[] lo = new double[3];
  private final double[] hi = new double[3];
  private int added;
  private long pairs;

  CubeWorld(OverlapTracker tracker, int size, double side, double width) {
    SplittableRandom random = new SplittableRandom(1);
    this.tracker = tracker;
    this.width = width;
    swarm = new BouncingPoints(random, 3, size, side, () -> random.nextDouble(2));
  }

  long pairs() {
    return pairs;
  }

  void add(int count) {
    for (int end = added + count; added < end; added++) {
      locate(added);
      tracker.add(added < swarm.size / 2 ? Role.SUBSCRIBER : Role.PUBLISHER, lo, hi, 0);
    }
    tracker.update(this);
  }

  /** Moves so many cubes, spread evenly over both roles. */
  void move(int count) {
    for (int id = 0; id < swarm.size; id += swarm.size / count) {
      swarm.advance(id);
      locate(id);
      tracker.move(id, lo, hi, 0);
    }
    tracker.update(this);
  }

  @Override
  public void started(int a, int b) {
    pairs++;
  }

  @Override
  public void stopped(int a, int b) {
    pairs--;
  }

  private void locate(int id) {
    for (int axis = 0; axis < 3; axis++) {
      lo[axis] = swarm.positions[3 * id + axis];
      hi[axis] = lo[axis] + width;
    }
  }
}
