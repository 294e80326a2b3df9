package io.pims.server.topics;

import org.apache.activemq.artemis.api.core.Message;
import org.jspecify.annotations.Nullable;

/**
 * What a subscriber has been told is in view, kept by its own server. If an observer's server is
 * lost, nobody else could send the leaves. A bridge goes by the name of its session.
 */
interface PairTracker {
  /** Whether the message is to pass. {@code bridge} is null for one that was made here. */
  boolean admit(Message message, @Nullable String bridge);

  /** Sends a leave for all that entered over the bridge. Returns false if it has lost track. */
  boolean lost(String bridge);

  /** The subscription has ended. */
  default void close() {}
}
