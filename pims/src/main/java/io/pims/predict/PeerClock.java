package io.pims.predict;

/**
 * Follows a peer's clock from the stamps on its messages. Only differences between stamps count, so
 * the two clocks need not agree.
 *
 * <p>The estimate never lags the latest stamp. However late a message was, a forecast is therefore
 * at least as old here as its owner took it to be when it last spoke, and that is what makes a sync
 * exact.
 */
public final class PeerClock {
  /** Lets the estimate follow a slower clock. Ten times what real oscillators differ by. */
  private static final double DRIFT = 1e-3;

  private static final double SMOOTHING = 1.0 / 8;

  /** A longer trip is a stall; looking further ahead for it would only add to the load. */
  private static final double LONGEST_ROUND_TRIP = 1;

  private double offset = Double.NEGATIVE_INFINITY;
  private double sampledAt;
  private double roundTrip = Double.NaN;

  /** Takes the stamp of a message that arrives {@code now}. */
  public void sample(double sentAt, double now) {
    offset = Math.max(offset - DRIFT * (now - sampledAt), sentAt - now);
    sampledAt = now;
  }

  /** Takes what the peer believed our time to be when it sent a message that arrives now. */
  public void echo(double ourTimeThere, double now) {
    double trip = Math.min(Math.max(now - ourTimeThere, 0), LONGEST_ROUND_TRIP);
    roundTrip = Double.isNaN(roundTrip) ? trip : roundTrip + SMOOTHING * (trip - roundTrip);
  }

  /** The peer's time minus ours. */
  public double offset() {
    return offset;
  }

  double roundTrip() {
    return Double.isNaN(roundTrip) ? 0 : roundTrip;
  }
}
