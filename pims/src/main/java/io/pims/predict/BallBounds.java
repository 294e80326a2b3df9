package io.pims.predict;

/** A box around some balls, with their top speed and their latest due time. Starts empty. */
class BallBounds {
  double topSpeed;
  double latestDue = Double.NEGATIVE_INFINITY;
  private double minX = Double.POSITIVE_INFINITY;
  private double minY = Double.POSITIVE_INFINITY;
  private double minZ = Double.POSITIVE_INFINITY;
  private double maxX = Double.NEGATIVE_INFINITY;
  private double maxY = Double.NEGATIVE_INFINITY;
  private double maxZ = Double.NEGATIVE_INFINITY;

  final void include(Ball ball) {
    Forecast at = ball.forecast;
    double radius = ball.radiusNow();
    minX = Math.min(minX, Math.nextDown(at.x - radius));
    minY = Math.min(minY, Math.nextDown(at.y - radius));
    minZ = Math.min(minZ, Math.nextDown(at.z - radius));
    maxX = Math.max(maxX, Math.nextUp(at.x + radius));
    maxY = Math.max(maxY, Math.nextUp(at.y + radius));
    maxZ = Math.max(maxZ, Math.nextUp(at.z + radius));
    topSpeed = Math.max(topSpeed, at.speed);
    latestDue = Math.max(latestDue, at.due());
  }

  final void include(BallBounds other) {
    minX = Math.min(minX, other.minX);
    minY = Math.min(minY, other.minY);
    minZ = Math.min(minZ, other.minZ);
    maxX = Math.max(maxX, other.maxX);
    maxY = Math.max(maxY, other.maxY);
    maxZ = Math.max(maxZ, other.maxZ);
    topSpeed = Math.max(topSpeed, other.topSpeed);
    latestDue = Math.max(latestDue, other.latestDue);
  }

  final double distanceTo(double x, double y, double z) {
    double dx = outside(x, minX, maxX);
    double dy = outside(y, minY, maxY);
    double dz = outside(z, minZ, maxZ);
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  private static double outside(double value, double min, double max) {
    return value < min ? min - value : value > max ? value - max : 0;
  }
}
