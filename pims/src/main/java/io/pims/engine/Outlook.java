package io.pims.engine;

/**
 * How one of an engine's objects stands toward one other engine.
 *
 * @param peer what that engine calls itself
 * @param aubvSeconds the soonest that an object of the peer could see it, as far as is known here;
 *     infinite if that is not within {@code ft}
 */
public record Outlook(long peer, Tier tier, double aubvSeconds) {
  /** How much the peer is told of the object. */
  public enum Tier {
    /** Only a report every {@code ta}. */
    DISCOVERY,
    /** Also one whenever the AUBV runs out. */
    COLLISION_WINDOW,
    /** Every move. */
    INTERACTION
  }
}
