package io.pims.server.broker;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Decides what clients may subscribe to, and what reaches them from other servers. It is asked only
 * about subscriptions to open topics, on the broker's threads, and must not block.
 */
public interface SubscriberPolicy {
  /** Whether clients may subscribe to the topic. */
  boolean isOpen(String topic);

  /** Why this server takes no further subscription, or null if it does. */
  @Nullable String refusal();

  /** A client has subscribed, at any server. Other servers learn of a local one only afterwards. */
  void added(TopicSubscription subscription);

  /** A subscription has gone, at any server. */
  void removed(TopicSubscription subscription);

  /**
   * The answer to the client that subscribed is held back until this completes, for 3 s at most.
   */
  CompletableFuture<?> whenStarted(TopicSubscription subscription);

  /**
   * Whether a message is to enter a local subscription's queue.
   *
   * @param link names the connection that it came over, or is null if this server published it
   */
  boolean admit(TopicSubscription subscription, BrokerMessage message, @Nullable String link);

  /** No more messages will come over the link, and some may have been lost. */
  void linkClosed(String link);
}
