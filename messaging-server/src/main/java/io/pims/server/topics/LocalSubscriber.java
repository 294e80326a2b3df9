package io.pims.server.topics;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.Queue;
import org.jspecify.annotations.Nullable;

/** A subscription whose client is connected to this server. */
final class LocalSubscriber {
  /** What a waiting message takes in memory, beyond its encoded size. */
  private static final int OVERHEAD_BYTES = 512;

  final Queue queue;

  /** Null for the positions. */
  final @Nullable PairTracker ledger;

  final AtomicBoolean cut = new AtomicBoolean();

  /** The other servers that have said that they publish to it. */
  private final Set<String> publishers = new HashSet<>();

  private final CompletableFuture<Boolean> started = new CompletableFuture<>();
  private long awaited = Long.MAX_VALUE;

  LocalSubscriber(Binding binding, @Nullable PairTracker ledger) {
    queue = (Queue) binding.getBindable();
    this.ledger = ledger;
  }

  boolean isView() {
    return ledger instanceof ViewTracker;
  }

  /** Messages that the client has not acknowledged count too. */
  long backlogBytes() {
    return queue.getPersistentSize() + OVERHEAD_BYTES * queue.getMessageCount();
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
