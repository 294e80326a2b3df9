package io.pims.replication;

/**
 * How a local object stands toward one peer.
 *
 * @param isStreamed whether the peer is sent every move
 * @param aubvSeconds the soonest that an object of the peer could see it; infinite beyond {@code
 *     ft}
 */
public record PeerOutlook(long server, boolean isStreamed, double aubvSeconds) {
  /** How much the peer is told of the object. */
  public enum Tier {
    DISCOVERY,
    COLLISION_WINDOW,
    INTERACTION
  }

  public Tier tier() {
    if (isStreamed) {
      return Tier.INTERACTION;
    }
    return Double.isFinite(aubvSeconds) ? Tier.COLLISION_WINDOW : Tier.DISCOVERY;
  }
}
