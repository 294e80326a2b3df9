package io.pims.predict;

/**
 * A reported position, with the owner's promise about what follows: the object stays within a ball
 * around it that starts at {@link #radius} and grows at its top speed. Mutable, so that one
 * instance serves every record.
 */
public final class PositionSample {
  public double x;
  public double y;
  public double z;
  public float radius;

  /** While every move is sent, no news means no move, and the ball stops growing at this radius. */
  public float cap;

  /** Whether this ball leaves the one promised before, so that plans made from that are void. */
  public boolean surprise;

  /** Starts from the whole slack that the object's cadence asks for. */
  public PositionSample of(Mover mover, double now) {
    double speed = mover.profile().maxSpeed();
    x = mover.x();
    y = mover.y();
    z = mover.z();
    radius = floor(speed * mover.cadence().slack(now));
    cap = floor(speed * mover.cadence().patience());
    surprise = false;
    return this;
  }

  /** Shrinks the ball to fit {@code room}, or marks a surprise if its centre is already outside. */
  void fit(double room) {
    if (room < 0) {
      surprise = true;
    } else if (room < radius) {
      radius = floor(room);
    }
  }

  private static float floor(double value) {
    float nearest = (float) value;
    return nearest > value ? Math.nextDown(nearest) : nearest;
  }
}
