package io.pims.server.broker;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.ICoreMessage;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.impl.RoutingContextImpl;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts messages into chosen subscriptions, here or at other brokers. Thread-safe; never blocks. */
final class MessageRouter {
  private static final Logger LOG = LoggerFactory.getLogger(MessageRouter.class);

  // Artemis's own limits are per address, so one stuck reader would cost every reader its messages.
  private static final long MOST_QUEUED_BYTES = 16 << 20;
  private static final long MOST_QUEUED_MESSAGES = 32_768;

  private final ActiveMQServer server;
  private final SubscriptionTable table;
  private final LongAdder dropped;

  MessageRouter(ActiveMQServer server, SubscriptionTable table, LongAdder dropped) {
    this.server = server;
    this.table = table;
    this.dropped = dropped;
  }

  /**
   * Sends to the candidates that select the message and have room. Returns whether any selects it.
   */
  boolean publish(BrokerMessage message, List<TopicSubscription> candidates) {
    boolean selected = false;
    List<TopicSubscription> targets = new ArrayList<>();
    for (TopicSubscription candidate : candidates) {
      if (candidate.selects(message)) {
        selected = true;
        if (candidate.waitingBytes() < MOST_QUEUED_BYTES
            && candidate.waitingMessages() < MOST_QUEUED_MESSAGES) {
          targets.add(candidate);
        } else {
          dropped.increment();
        }
      }
    }
    send(message, targets);
    return selected;
  }

  void send(BrokerMessage message, List<TopicSubscription> targets) {
    Map<Queue, List<TopicSubscription>> byLink = new HashMap<>();
    List<Queue> local = new ArrayList<>();
    for (TopicSubscription target : targets) {
      if (target.receiver != null) {
        hand(message, target.receiver);
      } else if (target.isRemote()) {
        byLink.computeIfAbsent(target.queue, link -> new ArrayList<>()).add(target);
      } else {
        local.add(target.queue);
      }
    }
    byLink.forEach((link, remote) -> enqueue(LinkProtocol.wrap(message, remote), List.of(link)));
    if (!local.isEmpty()) {
      enqueue(message.core, local);
    }
  }

  /** Delivers what came over a link to those of the local subscriptions that still exist. */
  void receive(ICoreMessage arrived, long[] targetIds, String link) {
    var message = new BrokerMessage(arrived);
    List<TopicSubscription> targets = new ArrayList<>();
    for (long id : targetIds) {
      TopicSubscription target = table.local(id);
      if (target != null) {
        SubscriberPolicy policy = table.policyOf(target.topic());
        if (policy == null || policy.admit(target, message, link)) {
          targets.add(target);
        }
      }
    }
    if (targets.stream().anyMatch(target -> target.queue != null)) {
      // A queue needs a server's message, and copying makes one of a client's.
      message = new BrokerMessage(arrived.copy().setAddress(targets.get(0).topic()).toCore());
    }
    send(message, targets);
  }

  /**
   * Artemis's API sends only to all queues of a topic, which could not give a new subscriber its
   * first view alone, so this uses its routing context.
   */
  void enqueue(Message message, List<Queue> queues) {
    message.setMessageID(server.getStorageManager().generateID());
    var route = new RoutingContextImpl(null);
    try {
      for (Queue queue : queues) {
        queue.route(message, route);
      }
      server.getPostOffice().processRoute(message, route, true);
    } catch (Exception e) {
      throw new IllegalStateException("cannot publish on " + message.getAddress(), e);
    }
  }

  private static void hand(BrokerMessage message, Consumer<BrokerMessage> receiver) {
    try {
      receiver.accept(message);
    } catch (RuntimeException e) {
      LOG.warn("A message from another server was not taken", e);
    }
  }
}
