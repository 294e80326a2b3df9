package io.pims.server.access;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says what the bearer of a token may do. For any thread. */
@FunctionalInterface
public interface Gate {
  /** Asks for no token, and ignores any. */
  Gate OPEN = token -> Grant.EVERYTHING;

  Grant admit(@Nullable String token) throws TokenException;

  /** Until when the bearer may see everything; empty if not now. */
  default Optional<Instant> observesUntil(@Nullable String token) {
    try {
      return Optional.of(admit(token)).filter(Grant::observer).map(Grant::expiry);
    } catch (TokenException refused) {
      return Optional.empty();
    }
  }
}
