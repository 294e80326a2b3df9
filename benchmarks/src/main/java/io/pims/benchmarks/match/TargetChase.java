package io.pims.benchmarks.match;

import java.util.SplittableRandom;

/**
 * The movement of the paper workload. There is a target for every 20 objects, which jumps every 20
 * to 60 s. Every 10 to 30 s an object picks the nearest, and heads for it.
 */
final class TargetChase {
  private static final int OBJECTS_PER_TARGET = 20;

  private final SplittableRandom random;
  private final Swarm swarm;
  private final double side;
  private final double[] targets;
  private final int[] stepsToJump;
  private final int[] stepsToChoice;
  private final int[] chosen;

  TargetChase(SplittableRandom random, Swarm swarm, double side) {
    this.random = random;
    this.swarm = swarm;
    this.side = side;
    stepsToJump = new int[swarm.size / OBJECTS_PER_TARGET];
    targets = new double[3 * stepsToJump.length];
    stepsToChoice = new int[swarm.size];
    chosen = new int[swarm.size];
  }

  /** Moves one object. Objects take their turns in order, so the first starts a new step. */
  void move(int id) {
    if (id == 0) {
      jumpTargets();
    }
    if (--stepsToChoice[id] <= 0) {
      stepsToChoice[id] = steps(10, 30);
      chosen[id] = nearestTarget(id);
    }
    swarm.headFor(id, targets, chosen[id]);
    swarm.advance(id);
  }

  private void jumpTargets() {
    for (int target = 0; target < stepsToJump.length; target++) {
      if (--stepsToJump[target] <= 0) {
        stepsToJump[target] = steps(20, 60);
        for (int axis = 0; axis < 3; axis++) {
          targets[3 * target + axis] = random.nextDouble(side);
        }
      }
    }
  }

  private int nearestTarget(int id) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int target = 0; target < stepsToJump.length; target++) {
      double squared = Spheres.squaredDistance(swarm.positions, id, targets, target, 3);
      if (squared < least) {
        least = squared;
        nearest = target;
      }
    }
    return nearest;
  }

  private int steps(int fromSeconds, int toSeconds) {
    return random.nextInt(fromSeconds * Scene.STEPS_PER_SECOND, toSeconds * Scene.STEPS_PER_SECOND);
  }
}
