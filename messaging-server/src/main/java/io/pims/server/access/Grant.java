package io.pims.server.access;

import java.time.Instant;

/**
 * The permissions that a token carries.
 *
 * @param subject the token's holder; the tokens of one subject share their count of objects
 * @param observer whether the holder may see everything, on the topics and the live map
 */
public record Grant(String subject, Instant expiry, ObjectBounds bounds, boolean observer) {
  /** What everyone has on a server that asks for no token. */
  public static final Grant EVERYTHING = new Grant("", Instant.MAX, ObjectBounds.NONE, true);

  public Grant {
    if (observer && bounds.limitSight()) {
      throw new IllegalArgumentException(
          "an observer sees everything, so worlds, kinds and radius cannot bound it");
    }
  }

  public boolean hasExpired(Instant now) {
    return !now.isBefore(expiry);
  }
}
