package io.pims.lab.demo;

import io.pims.client.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Square districts in a row, whose walkers go from one random point of their own district to the
 * next. Neighbouring districts share a strip, so some walkers meet strangers and most don't.
 */
public final class Town {
  public static final int DISTRICTS = 3;
  public static final int WALKERS_PER_DISTRICT = 300;
  static final double AURA_METRES = 10;
  static final double METRES_PER_SECOND = 8;

  private static final double SIDE_METRES = 600;
  private static final double SHARED_METRES = 80;

  private final Random random;
  private final List<Vector> positions = new ArrayList<>();
  private final List<Vector> goals = new ArrayList<>();

  public Town(long seed) {
    this.random = new Random(seed);
    for (int walker = 0; walker < DISTRICTS * WALKERS_PER_DISTRICT; walker++) {
      positions.add(somewhereFor(walker));
      goals.add(somewhereFor(walker));
    }
  }

  static int districtOf(int walker) {
    return walker / WALKERS_PER_DISTRICT;
  }

  List<Vector> positions() {
    return List.copyOf(positions);
  }

  void advance(double seconds) {
    double stride = METRES_PER_SECOND * seconds;
    for (int walker = 0; walker < positions.size(); walker++) {
      Vector from = positions.get(walker);
      Vector goal = goals.get(walker);
      double dx = goal.x() - from.x();
      double dy = goal.y() - from.y();
      double left = Math.hypot(dx, dy);
      if (left <= stride) {
        positions.set(walker, goal);
        goals.set(walker, somewhereFor(walker));
      } else {
        positions.set(
            walker, Vector.of(from.x() + dx * stride / left, from.y() + dy * stride / left));
      }
    }
  }

  private Vector somewhereFor(int walker) {
    double west = districtOf(walker) * (SIDE_METRES - SHARED_METRES);
    return Vector.of(west + random.nextDouble(SIDE_METRES), random.nextDouble(SIDE_METRES));
  }
}
