package io.pims.server.topics;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerMessage;
import io.pims.server.broker.TopicSubscription;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This server's subscribers: what enters their queues, and when one has to go. */
final class LocalSubscribers {
  private static final Logger LOG = LoggerFactory.getLogger(LocalSubscribers.class);

  private static final int MOST_PAIRS_KEPT = 65_536;

  private final Broker broker;
  private final Semaphore roomForPairs;
  private final Limits limits;
  private final Metrics metrics;
  private final Map<TopicSubscription, LocalSubscriber> all = new ConcurrentHashMap<>();
  private final Map<DisconnectReason, Counter> disconnects = new EnumMap<>(DisconnectReason.class);

  LocalSubscribers(Broker broker, Limits limits, Metrics metrics) {
    this.broker = broker;
    this.limits = limits;
    roomForPairs = new Semaphore((int) Math.min(MOST_PAIRS_KEPT, limits.get(Limit.PAIRS)));
    this.metrics = metrics;
    for (DisconnectReason cause : DisconnectReason.values()) {
      String reason = cause.name().toLowerCase(Locale.ROOT);
      disconnects.put(
          cause, metrics.counter("topics.cut", "Subscribers disconnected", "reason", reason));
    }
  }

  /** Why there is no room for another subscription, or null if there is. */
  @Nullable String refusal() {
    long most = limits.get(Limit.CLIENTS);
    if (all.size() < most) {
      return null;
    }
    metrics.limitHit(Limit.CLIENTS);
    return "this server takes at most " + most + " subscriptions";
  }

  void add(TopicSubscription subscription) {
    all.put(subscription, new LocalSubscriber(subscription, trackerFor(subscription)));
  }

  void remove(TopicSubscription subscription) {
    LocalSubscriber gone = all.remove(subscription);
    if (gone != null && gone.tracker != null) {
      gone.tracker.close();
    }
  }

  CompletableFuture<?> whenStartedBy(TopicSubscription subscription, long servers) {
    LocalSubscriber subscriber = all.get(subscription);
    return subscriber == null
        ? CompletableFuture.completedFuture(true)
        : subscriber.whenStartedBy(servers);
  }

  /**
   * Whether the message is to enter the queue.
   *
   * @param link what it came over, if another server published it
   */
  boolean admit(TopicSubscription subscription, BrokerMessage message, @Nullable String link) {
    LocalSubscriber subscriber = all.get(subscription);
    if (subscriber == null || subscriber.disconnected.get()) {
      return false;
    }
    PublisherStatus status = PublisherStatus.of(message);
    if (status != null) {
      boolean first =
          status == PublisherStatus.STARTED
              && subscriber.startedBy(PublisherStatus.senderOf(message));
      // A view survives a broken link, as its publisher starts again with the whole of it.
      if (status == PublisherStatus.DROPPED || (!first && !subscriber.isView())) {
        disconnect(subscription, DisconnectReason.GAP);
      }
      return false;
    }
    if (subscriber.backlogBytes() > limits.get(Limit.CLIENT_BACKLOG_BYTES)) {
      metrics.limitHit(Limit.CLIENT_BACKLOG_BYTES);
      disconnect(subscription, DisconnectReason.SLOW_CONSUMER);
      return false;
    }
    return subscriber.tracker == null || subscriber.tracker.admit(message, link);
  }

  void linkClosed(String link) {
    for (LocalSubscriber subscriber : all.values()) {
      if (subscriber.tracker != null
          && !subscriber.disconnected.get()
          && !subscriber.tracker.lost(link)) {
        disconnect(subscriber.subscription, DisconnectReason.GAP);
      }
    }
  }

  /**
   * Disconnects the subscribers who are furthest behind, until the rest fit the limit on the total.
   */
  void shedBacklog() {
    record Backlog(TopicSubscription subscription, long bytes) {}
    List<Backlog> backlogs =
        all.values().stream()
            .filter(subscriber -> !subscriber.disconnected.get())
            .map(subscriber -> new Backlog(subscriber.subscription, subscriber.backlogBytes()))
            .sorted(comparingLong(Backlog::bytes))
            .toList();
    long total = 0;
    for (Backlog backlog : backlogs) {
      total += backlog.bytes();
      if (total > limits.get(Limit.TOTAL_BACKLOG_BYTES)) {
        metrics.limitHit(Limit.TOTAL_BACKLOG_BYTES);
        disconnect(backlog.subscription(), DisconnectReason.SLOW_CONSUMER);
      }
    }
  }

  /** Never blocks. Closing the connection is the one notice that every protocol passes on. */
  void disconnect(TopicSubscription subscription, DisconnectReason reason) {
    LocalSubscriber subscriber = all.get(subscription);
    if (subscriber != null && !subscriber.disconnected.getAndSet(true)) {
      requireNonNull(disconnects.get(reason)).increment();
      LOG.warn("Disconnecting a subscriber to {}: {}", subscription.topic(), reason.explanation);
      broker.disconnect(subscription, reason.explanation);
    }
  }

  private @Nullable PairTracker trackerFor(TopicSubscription subscription) {
    String topic = subscription.topic();
    String observer = TopicNames.observerOf(topic);
    if (observer != null) {
      return new ViewTracker(broker, subscription, observer);
    }
    return topic.equals(TopicNames.INTERACTIONS)
        ? new InteractionTracker(broker, subscription, roomForPairs)
        : null;
  }
}
