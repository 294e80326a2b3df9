package io.pims.server.access;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks a token, and says what its bearer may do. Thread-safe. */
@FunctionalInterface
public interface TokenVerifier {
  /** Asks for no token, and ignores any. */
  TokenVerifier OPEN = token -> Grant.EVERYTHING;

  Grant admit(@Nullable String token) throws TokenException;

  /** The expiry of a valid observer's token; empty for any other token. */
  default Optional<Instant> observesUntil(@Nullable String token) {
    try {
      return Optional.of(admit(token)).filter(Grant::observer).map(Grant::expiry);
    } catch (TokenException refused) {
      return Optional.empty();
    }
  }
}
