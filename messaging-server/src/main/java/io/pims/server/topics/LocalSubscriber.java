package io.pims.server.topics;

import io.pims.server.broker.TopicSubscription;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A subscription whose client is connected to this server. */
final class LocalSubscriber {
  /** What a waiting message takes in memory, beyond its encoded size. */
  private static final int OVERHEAD_BYTES = 512;

  final TopicSubscription subscription;

  /** Null for a subscription to the positions, which has no pairs. */
  final @Nullable PairTracker tracker;

  final AtomicBoolean disconnected = new AtomicBoolean();

  /** The other servers that have said that they publish to it. */
  private final Set<String> publishers = new HashSet<>();

  private final CompletableFuture<Boolean> started = new CompletableFuture<>();
  private long awaited = Long.MAX_VALUE;

  LocalSubscriber(TopicSubscription subscription, @Nullable PairTracker tracker) {
    this.subscription = subscription;
    this.tracker = tracker;
  }

  boolean isView() {
    return tracker instanceof ViewTracker;
  }

  /** The memory that its waiting messages take, including those not yet acknowledged. */
  long backlogBytes() {
    return subscription.waitingBytes() + OVERHEAD_BYTES * subscription.waitingMessages();
  }

  /** Returns false if that server had started before, and so was cut off in between. */
  synchronized boolean startedBy(String server) {
    boolean first = publishers.add(server);
    checkStarted();
    return first;
  }

  synchronized CompletableFuture<?> whenStartedBy(long servers) {
    awaited = servers;
    checkStarted();
    return started;
  }

  private void checkStarted() {
    if (publishers.size() >= awaited) {
      started.complete(true);
    }
  }
}
