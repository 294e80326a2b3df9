package io.pims.server.access;

import java.time.Instant;

/**
 * What a token says.
 *
 * @param subject whose it is; the tokens of one subject share their count of objects
 * @param observer whether it may see everything, on the topics and the live map
 */
public record Grant(String subject, Instant expiry, Bounds bounds, boolean observer) {
  /** What everyone has on a server that asks for no token. */
  public static final Grant EVERYTHING = new Grant("", Instant.MAX, Bounds.NONE, true);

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
