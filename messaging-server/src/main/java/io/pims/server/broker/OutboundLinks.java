package io.pims.server.broker;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ActiveMQQueueExistsException;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.RoutingContext;
import org.apache.activemq.artemis.core.server.ServerConsumer;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConsumerPlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerMessagePlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerQueuePlugin;

/** The links over which other brokers take this one's messages, and their subscriptions. */
final class OutboundLinks
    implements ActiveMQServerQueuePlugin,
        ActiveMQServerConsumerPlugin,
        ActiveMQServerMessagePlugin {
  private record Link(Queue queue, Map<Long, TopicSubscription> subscriptionsById) {}

  private final SimpleString ownQueue;
  private final SubscriptionTable table;
  private final MessageRouter router;
  private final LongAdder dropped;
  private final Map<String, Link> bySession = new ConcurrentHashMap<>();
  private volatile boolean closing;

  OutboundLinks(String brokerId, SubscriptionTable table, MessageRouter router, LongAdder dropped) {
    ownQueue = LinkProtocol.queueOf(brokerId);
    this.table = table;
    this.router = router;
    this.dropped = dropped;
  }

  /** Asks each other broker to close its link once it has taken all that waits. */
  void sayGoodbye() {
    closing = true;
    bySession
        .values()
        .forEach(link -> router.enqueue(LinkProtocol.goodbye(), List.of(link.queue())));
  }

  boolean isEmpty() {
    return bySession.isEmpty();
  }

  @Override
  public void beforeCreateQueue(QueueConfiguration queue) throws ActiveMQException {
    if (ownQueue.equals(queue.getName())) {
      throw new ActiveMQQueueExistsException("a broker needs no link to itself");
    } else if (closing) {
      throw new ActiveMQException("this server is shutting down");
    }
  }

  @Override
  public void afterCreateConsumer(ServerConsumer consumer) {
    if (LinkProtocol.isLink(consumer.getQueue())) {
      bySession.put(consumer.getSessionID(), new Link(consumer.getQueue(), new HashMap<>()));
    }
  }

  /** What still waits is deleted with the temporary queue, so no later link can deliver it. */
  @Override
  public synchronized void beforeCloseConsumer(ServerConsumer consumer, boolean failed) {
    Link link = bySession.remove(consumer.getSessionID());
    if (link != null) {
      link.subscriptionsById().values().forEach(table::remove);
      dropped.add(link.queue().getMessageCount());
    }
  }

  /** Sees what clients send once it has passed the security check, so only what servers send. */
  @Override
  public void beforeMessageRoute(
      Message message, RoutingContext context, boolean direct, boolean rejectDuplicates)
      throws ActiveMQException {
    if (LinkProtocol.ANNOUNCEMENTS.equals(message.getAddressSimpleString())) {
      update(context.getServerSession().getName(), message);
    } else {
      // Artemis itself routes a JMS producer's message to the local queues, but knows no others.
      router.publish(
          new BrokerMessage(message.toCore()),
          table.of(message.getAddress()).stream()
              .filter(subscription -> subscription.isRemote() || subscription.queue == null)
              .toList());
    }
  }

  private synchronized void update(String session, Message announcement) throws ActiveMQException {
    Link link = bySession.get(session);
    if (link == null) {
      return;
    }
    long id = LinkProtocol.announcedId(announcement);
    TopicSubscription announced = LinkProtocol.announced(announcement, link.queue());
    if (announced == null) {
      TopicSubscription ended = link.subscriptionsById().remove(id);
      if (ended != null) {
        table.remove(ended);
      }
    } else if (link.subscriptionsById().putIfAbsent(id, announced) == null) {
      table.add(announced);
    }
  }
}
