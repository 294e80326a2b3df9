package io.pims.server.topics;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.pims.server.admin.metrics.Metrics;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.Consumer;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.ServerConsumer;
import org.apache.activemq.artemis.core.server.ServerSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This server's subscribers: what enters their queues, and when one has to go. */
final class LocalSubscribers {
  private static final Logger LOG = LoggerFactory.getLogger(LocalSubscribers.class);

  private static final int MOST_PAIRS_KEPT = 65_536;

  private final Post post;
  private final Semaphore roomForPairs;
  private final Limits limits;
  private final Metrics metrics;
  private final Executor closer;
  private final Map<Long, LocalSubscriber> byQueue = new ConcurrentHashMap<>();
  private final Map<DisconnectReason, Counter> cuts = new EnumMap<>(DisconnectReason.class);

  LocalSubscribers(Post post, Limits limits, Metrics metrics) {
    this.post = post;
    this.limits = limits;
    roomForPairs = new Semaphore((int) Math.min(MOST_PAIRS_KEPT, limits.get(Limit.PAIRS)));
    this.metrics = metrics;
    closer = post.server().getExecutorFactory().getExecutor();
    for (DisconnectReason cut : DisconnectReason.values()) {
      String reason = cut.name().toLowerCase(Locale.ROOT);
      cuts.put(cut, metrics.counter("topics.cut", "Subscribers disconnected", "reason", reason));
    }
  }

  void requireRoom() throws ActiveMQException {
    long most = limits.get(Limit.CLIENTS);
    if (byQueue.size() >= most) {
      metrics.limitHit(Limit.CLIENTS);
      throw new ActiveMQException("this server takes at most " + most + " subscriptions");
    }
  }

  void add(Binding binding) {
    byQueue.put(binding.getID(), new LocalSubscriber(binding, ledgerFor(binding)));
  }

  void remove(Binding binding) {
    LocalSubscriber gone = byQueue.remove(binding.getID());
    if (gone != null && gone.ledger != null) {
      gone.ledger.close();
    }
  }

  @Nullable LocalSubscriber of(Queue queue) {
    return byQueue.get(queue.getID());
  }

  /**
   * Whether the message is to enter the queue.
   *
   * @param bridge what it came over, if another server published it
   */
  boolean admit(Queue queue, Message message, @Nullable ServerSession bridge) {
    LocalSubscriber subscriber = of(queue);
    if (subscriber == null || subscriber.cut.get()) {
      return false;
    }
    PublisherStatus signal = PublisherStatus.of(message);
    if (signal != null) {
      boolean first =
          signal == PublisherStatus.STARTED
              && subscriber.startedBy(PublisherStatus.senderOf(message));
      // A view survives a broken link, as its publisher starts again with the whole of it.
      if (signal == PublisherStatus.DROPPED || (!first && !subscriber.isView())) {
        cut(queue, DisconnectReason.GAP);
      }
      return false;
    }
    if (subscriber.backlogBytes() > limits.get(Limit.CLIENT_BACKLOG_BYTES)) {
      metrics.limitHit(Limit.CLIENT_BACKLOG_BYTES);
      cut(queue, DisconnectReason.SLOW_CONSUMER);
      return false;
    }
    return subscriber.ledger == null
        || subscriber.ledger.admit(message, bridge == null ? null : bridge.getName());
  }

  void bridgeClosed(ServerSession bridge) {
    for (LocalSubscriber subscriber : byQueue.values()) {
      if (subscriber.ledger != null
          && !subscriber.cut.get()
          && !subscriber.ledger.lost(bridge.getName())) {
        cut(subscriber.queue, DisconnectReason.GAP);
      }
    }
  }

  /** Cuts the subscribers who are furthest behind, until the rest fit the limit on the total. */
  void shedBacklog() {
    record Debt(Queue queue, long bytes) {}
    List<Debt> debts =
        byQueue.values().stream()
            .filter(subscriber -> !subscriber.cut.get())
            .map(subscriber -> new Debt(subscriber.queue, subscriber.backlogBytes()))
            .sorted(comparingLong(Debt::bytes))
            .toList();
    long total = 0;
    for (Debt debt : debts) {
      total += debt.bytes();
      if (total > limits.get(Limit.TOTAL_BACKLOG_BYTES)) {
        metrics.limitHit(Limit.TOTAL_BACKLOG_BYTES);
        cut(debt.queue(), DisconnectReason.SLOW_CONSUMER);
      }
    }
  }

  /** Never blocks. Closing the connection is the one notice that every protocol passes on. */
  void cut(Queue queue, DisconnectReason reason) {
    LocalSubscriber subscriber = of(queue);
    if (subscriber != null && !subscriber.cut.getAndSet(true)) {
      requireNonNull(cuts.get(reason)).increment();
      LOG.warn("Disconnecting a subscriber to {}: {}", queue.getAddress(), reason.explanation);
      closer.execute(() -> disconnect(queue, reason));
    }
  }

  private @Nullable PairTracker ledgerFor(Binding binding) {
    String topic = binding.getAddress().toString();
    String observer = TopicNames.observerOf(topic);
    if (observer != null) {
      return new ViewTracker(post, binding, observer);
    }
    return topic.equals(TopicNames.INTERACTIONS)
        ? new InteractionTracker(post, binding, roomForPairs)
        : null;
  }

  private void disconnect(Queue queue, DisconnectReason reason) {
    ActiveMQServer server = post.server();
    try {
      for (Consumer consumer : queue.getConsumers()) {
        ServerSession session = server.getSessionByID(((ServerConsumer) consumer).getSessionID());
        if (session != null) {
          var connection = session.getRemotingConnection();
          connection.fail(new ActiveMQException(reason.explanation));
          connection.getTransportConnection().forceClose();
        }
      }
      if (server.locateQueue(queue.getName()) != null) {
        server.destroyQueue(queue.getName(), null, false, true);
      }
    } catch (Exception e) {
      LOG.debug("The subscription to {} had gone already", queue.getAddress(), e);
    }
  }
}
