package io.pims.server.topics;

import io.pims.server.broker.BrokerMessage;
import io.pims.server.broker.SubscriberPolicy;
import io.pims.server.broker.TopicSubscription;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Answers the broker's questions about subscribers, and passes its news on. */
record TopicPolicy(
    LocalSubscribers local,
    ClusterSubscriptions all,
    TopicPublisher publisher,
    LongSupplier otherServers)
    implements SubscriberPolicy {
  @Override
  public boolean isOpen(String topic) {
    return TopicNames.isTopic(topic);
  }

  @Override
  public @Nullable String refusal() {
    return local.refusal();
  }

  @Override
  public void added(TopicSubscription subscription) {
    if (!subscription.isRemote()) {
      local.add(subscription);
    }
    all.added(subscription);
    publisher.started(subscription);
  }

  @Override
  public void removed(TopicSubscription subscription) {
    local.remove(subscription);
    all.removed();
  }

  /** The client's answer waits until every server publishes to it, so that it misses nothing. */
  @Override
  public CompletableFuture<?> whenStarted(TopicSubscription subscription) {
    return local.whenStartedBy(subscription, otherServers.getAsLong());
  }

  @Override
  public boolean admit(
      TopicSubscription subscription, BrokerMessage message, @Nullable String link) {
    return local.admit(subscription, message, link);
  }

  @Override
  public void linkClosed(String link) {
    local.linkClosed(link);
  }
}
