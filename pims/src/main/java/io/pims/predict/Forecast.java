package io.pims.predict;

/**
 * Where an object may be, given its last {@link PositionSample}. The owner and its peer each hold
 * one, and the owner keeps every new ball inside the last, so anything worked out from an old one
 * stays true.
 */
public sealed class Forecast permits Promise {
  static final Ball[] NO_BALLS = {};

  final Timeline timeline;
  double x;
  double y;
  double z;
  double speed;

  /** One for each kind that matters on this side of the link. */
  Ball[] balls = NO_BALLS;

  private double radius;
  private double cap;
  private double since;
  private boolean live;

  Forecast(Timeline timeline) {
    this.timeline = timeline;
  }

  /** Whether the owner sends every move: the interaction tier. */
  public final boolean isLive() {
    return live;
  }

  final void set(PositionSample sample, boolean live) {
    x = sample.x;
    y = sample.y;
    z = sample.z;
    radius = sample.radius;
    cap = sample.cap;
    since = timeline.heardAt;
    this.live = live;
  }

  final double radiusNow() {
    double heard = radius + speed * (timeline.heardAt - since);
    return (live ? Math.min(heard, cap) : heard) + speed * (timeline.now - timeline.heardAt);
  }

  final double distanceTo(double px, double py, double pz) {
    double dx = px - x;
    double dy = py - y;
    double dz = pz - z;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  /** When the schedule will next look at it; never for a forecast of a remote object. */
  double due() {
    return Double.POSITIVE_INFINITY;
  }
}
