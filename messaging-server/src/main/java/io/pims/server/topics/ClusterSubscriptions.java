package io.pims.server.topics;

import io.pims.server.broker.Broker;
import io.pims.server.broker.TopicSubscription;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The clients' subscriptions in the whole cluster, as the feed needs them. Thread-safe. */
final class ClusterSubscriptions {
  private final Broker broker;
  private final AtomicInteger count = new AtomicInteger();

  /** Emptied at each tick. */
  private final Queue<TopicSubscription> newViews = new ConcurrentLinkedQueue<>();

  ClusterSubscriptions(Broker broker) {
    this.broker = broker;
  }

  List<TopicSubscription> interactions() {
    return broker.subscriptions(TopicNames.INTERACTIONS);
  }

  List<TopicSubscription> positions() {
    return broker.subscriptions(TopicNames.POSITIONS);
  }

  /** Returns each new subscription to a view once, then null. */
  @Nullable TopicSubscription takeNewView() {
    return newViews.poll();
  }

  int size() {
    return count.get();
  }

  void added(TopicSubscription subscription) {
    if (TopicNames.observerOf(subscription.topic()) != null) {
      newViews.add(subscription);
    }
    count.incrementAndGet();
  }

  void removed() {
    count.decrementAndGet();
  }
}
