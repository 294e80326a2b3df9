package io.pims.server.topics;

import io.pims.server.broker.BrokerMessage;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which pairs a subscriber has been told are in view, so that its own server can send
 * their leaves if an observer's server is lost.
 */
interface PairTracker {
  /** Whether the message is to pass. {@code link} is null if this server published it. */
  boolean admit(BrokerMessage message, @Nullable String link);

  /** Sends a leave for all that entered over the link. Returns false if it has lost track. */
  boolean lost(String link);

  /** The subscription has ended. */
  default void close() {}
}
