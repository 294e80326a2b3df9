package io.pims.lab.workload;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** The movement of the town workload: from one random point of a square to the next. */
final class Waypoints extends Movement {
  static final int STEPS_PER_SECOND = 10;
  private static final double AURA = 25;
  private static final double SPEED = 5;
  private static final double NEIGHBOURS = 40;

  /**
   * After a minute the walkers have gathered in the middle, and have this many times the neighbours
   * of an even spread.
   */
  private static final double CROWDING = 1.14;

  private final double side;
  private final double[] goals;

  Waypoints(SplittableRandom random, int size) {
    super(random, filled(size, AURA), filled(size, SPEED));
    side = 2 * AURA * Math.sqrt(Math.PI * size * CROWDING / NEIGHBOURS);
    goals = new double[3 * size];
    for (int object = 0; object < size; object++) {
      scatter(positions, object, 2, side);
      scatter(goals, object, 2, side);
    }
  }

  @Override
  public void step() {
    for (int object = 0; object < auras.length; object++) {
      if (headFor(object, goals, object, SPEED / STEPS_PER_SECOND)) {
        scatter(goals, object, 2, side);
      }
    }
  }

  private static double[] filled(int size, double value) {
    return DoubleStream.generate(() -> value).limit(size).toArray();
  }
}
