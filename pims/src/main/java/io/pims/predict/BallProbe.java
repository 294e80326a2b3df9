package io.pims.predict;

import org.jspecify.annotations.Nullable;

/** A growing ball to search with, and the best that the search has found. */
final class BallProbe {
  /** Rounding must never make two things that touch look apart. */
  private static final double SHRINK = 1 - 1e-12;

  private static final double COORDINATE_ERROR = 4e-15;

  double x;
  double y;
  double z;
  private double radius;
  private double speed;

  /** The smallest AUBV so far. */
  double soonest;

  @Nullable Ball nearest;

  void aim(double x, double y, double z, double radius, double speed) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.radius = radius + COORDINATE_ERROR * (Math.abs(x) + Math.abs(y) + Math.abs(z));
    this.speed = speed;
  }

  /** The paper's AUBV: the soonest that the two can touch, in seconds. */
  double aubv(Ball ball) {
    return aubv(ball.forecast.distanceTo(x, y, z), ball.radiusNow(), ball.forecast.speed);
  }

  double aubv(double distance, double otherRadius, double otherSpeed) {
    double gap = distance * SHRINK - radius - otherRadius;
    return gap <= 0 ? 0 : gap / (speed + otherSpeed);
  }

  void consider(Ball ball) {
    double aubv = aubv(ball);
    if (aubv < soonest) {
      soonest = aubv;
      nearest = ball;
    }
  }
}
