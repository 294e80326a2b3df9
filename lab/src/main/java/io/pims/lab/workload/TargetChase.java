package io.pims.lab.workload;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The movement of the paper workload, in a cube that the auras fill to 5%. There is a target for
 * every 20 objects, which jumps every 20 to 60 s. Every 10 to 30 s an object picks the nearest.
 */
final class TargetChase extends Movement {
  static final int STEPS_PER_SECOND = 3;
  private static final int OBJECTS_PER_TARGET = 20;
  private static final double FILL = 0.05;

  private final double side;
  private final double[] targets;
  private final int[] stepsToJump;
  private final int[] stepsToChoice;
  private final int[] chosen;

  TargetChase(SplittableRandom random, int size) {
    super(random, random.doubles(size, 10, 100).toArray(), random.doubles(size, 5, 100).toArray());
    side = Math.cbrt(Arrays.stream(auras).map(r -> 4 * Math.PI * r * r * r / 3).sum() / FILL);
    stepsToJump = new int[Math.max(1, size / OBJECTS_PER_TARGET)];
    targets = new double[3 * stepsToJump.length];
    stepsToChoice = new int[size];
    chosen = new int[size];
    for (int object = 0; object < size; object++) {
      scatter(positions, object, 3, side);
    }
  }

  @Override
  public void step() {
    for (int target = 0; target < stepsToJump.length; target++) {
      if (--stepsToJump[target] <= 0) {
        stepsToJump[target] = steps(20, 60);
        scatter(targets, target, 3, side);
      }
    }
    for (int object = 0; object < chosen.length; object++) {
      if (--stepsToChoice[object] <= 0) {
        stepsToChoice[object] = steps(10, 30);
        chosen[object] = nearestTarget(object);
      }
      headFor(object, targets, chosen[object], speeds[object] / STEPS_PER_SECOND);
    }
  }

  private int nearestTarget(int object) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int target = 0; target < stepsToJump.length; target++) {
      double squared = squaredDistance(object, targets, target);
      if (squared < least) {
        least = squared;
        nearest = target;
      }
    }
    return nearest;
  }

  private int steps(int fromSeconds, int toSeconds) {
    return random.nextInt(fromSeconds * STEPS_PER_SECOND, toSeconds * STEPS_PER_SECOND);
  }
}
