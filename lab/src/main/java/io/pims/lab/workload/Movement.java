package io.pims.lab.workload;

import java.util.SplittableRandom;

/** Spheres that travel at their own constant speeds, a step at a time. Lengths are metres. */
public abstract sealed class Movement permits TargetChase, Waypoints {
  final SplittableRandom random;
  final double[] auras;
  final double[] speeds;

  /** X, y and z of each object in turn. */
  final double[] positions;

  Movement(SplittableRandom random, double[] auras, double[] speeds) {
    this.random = random;
    this.auras = auras;
    this.speeds = speeds;
    positions = new double[3 * auras.length];
  }

  /** Moves every object by one publishing interval. */
  public abstract void step();

  public double[] auras() {
    return auras.clone();
  }

  /** X, y and z of each object in turn. */
  public double[] positions() {
    return positions.clone();
  }

  final double squaredDistance(int object, double[] goals, int goal) {
    double dx = goals[3 * goal] - positions[3 * object];
    double dy = goals[3 * goal + 1] - positions[3 * object + 1];
    double dz = goals[3 * goal + 2] - positions[3 * object + 2];
    return dx * dx + dy * dy + dz * dz;
  }

  /** Goes a whole stride toward the goal, and returns whether that reached or passed it. */
  final boolean headFor(int object, double[] goals, int goal, double stride) {
    double distance = Math.sqrt(squaredDistance(object, goals, goal));
    for (int axis = 0; axis < 3 && distance > 0; axis++) {
      int at = 3 * object + axis;
      positions[at] += (goals[3 * goal + axis] - positions[at]) * stride / distance;
    }
    return distance <= stride;
  }

  final void scatter(double[] points, int point, int dimensions, double side) {
    for (int axis = 0; axis < dimensions; axis++) {
      points[3 * point + axis] = random.nextDouble(side);
    }
  }
}
