package io.pims.lab.experiment.relevance;

import java.util.SplittableRandom;

/** Walks to a random point, facing it, waits there for a while, and picks the next. */
final class Avatar {
  static final double SIDE = 750;

  // The paper gives neither the speed nor the pause.
  static final double UNITS_PER_SECOND = 10;
  static final double LONGEST_PAUSE_SECONDS = 10;

  double x;
  double y;
  double headingX;
  double headingY;

  private final SplittableRandom random;
  private double distanceLeft;
  private double pauseLeft;

  Avatar(SplittableRandom random) {
    this.random = random;
    x = random.nextDouble(SIDE);
    y = random.nextDouble(SIDE);
  }

  /** Returns whether the avatar has changed its heading. */
  boolean advance(double seconds) {
    if (distanceLeft > 0) {
      double stride = Math.min(distanceLeft, UNITS_PER_SECOND * seconds);
      x += headingX * stride;
      y += headingY * stride;
      distanceLeft -= stride;
      return false;
    }
    pauseLeft -= seconds;
    if (pauseLeft > 0) {
      return false;
    }
    double dx = random.nextDouble(SIDE) - x;
    double dy = random.nextDouble(SIDE) - y;
    distanceLeft = Math.hypot(dx, dy);
    headingX = dx / distanceLeft;
    headingY = dy / distanceLeft;
    pauseLeft = random.nextDouble(LONGEST_PAUSE_SECONDS);
    return true;
  }
}
