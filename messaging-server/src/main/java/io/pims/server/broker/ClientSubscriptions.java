package io.pims.server.broker;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.Consumer;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.ServerConsumer;
import org.apache.activemq.artemis.core.server.ServerSession;
import org.apache.activemq.artemis.core.server.impl.AddressInfo;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerAddressPlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerBindingPlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConsumerPlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerQueuePlugin;
import org.apache.activemq.artemis.core.transaction.Transaction;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the table in step with the queues that clients create, and applies the policy to them. */
final class ClientSubscriptions
    implements ActiveMQServerAddressPlugin,
        ActiveMQServerQueuePlugin,
        ActiveMQServerBindingPlugin,
        ActiveMQServerConsumerPlugin {
  private static final Logger LOG = LoggerFactory.getLogger(ClientSubscriptions.class);
  private static final Duration START_LIMIT = Duration.ofSeconds(3);

  private final ActiveMQServer server;
  private final SubscriptionTable table;
  private final BrokerPort port;

  ClientSubscriptions(ActiveMQServer server, SubscriptionTable table, BrokerPort port) {
    this.server = server;
    this.table = table;
    this.port = port;
  }

  @Override
  public void beforeAddAddress(AddressInfo address, boolean reload) throws ActiveMQException {
    requireTopic(address.getName(), address.getRoutingTypes());
    if (table.policyOf(address.getName().toString()) != null) {
      // A topic that a client made must be deleted once it is unused, however it was asked for.
      address.setAutoCreated(true);
    }
  }

  @Override
  public void beforeUpdateAddress(SimpleString address, EnumSet<RoutingType> types)
      throws ActiveMQException {
    requireTopic(address, types);
  }

  @Override
  public void beforeCreateQueue(QueueConfiguration queue) throws ActiveMQException {
    SubscriberPolicy policy = table.policyOf(String.valueOf(queue.getAddress()));
    String refusal = policy == null ? null : policy.refusal();
    if (refusal != null) {
      throw new ActiveMQException(refusal);
    }
  }

  @Override
  public void afterAddBinding(Binding binding) {
    if (binding.getBindable() instanceof Queue queue && !LinkProtocol.isLink(queue)) {
      String topic = queue.getAddress().toString();
      table.add(new TopicSubscription(queue.getID(), topic, queue.getFilter(), queue, null));
    }
  }

  @Override
  public void afterRemoveBinding(Binding binding, Transaction tx, boolean deleteData) {
    TopicSubscription subscription = table.local(binding.getID());
    if (subscription != null) {
      table.remove(subscription);
    }
  }

  @Override
  public void afterCreateConsumer(ServerConsumer consumer) {
    TopicSubscription subscription = table.local(consumer.getQueue().getID());
    SubscriberPolicy policy = table.policyOf(consumer.getQueueAddress().toString());
    ServerSession session = server.getSessionByID(consumer.getSessionID());
    if (subscription != null && policy != null && session != null) {
      port.holdOutput(
          session.getRemotingConnection(), policy.whenStarted(subscription), START_LIMIT);
    }
  }

  /** Closes the connections of a queue's consumers, and deletes the queue. May block. */
  void disconnect(Queue queue, String reason) {
    try {
      for (Consumer consumer : queue.getConsumers()) {
        ServerSession session = server.getSessionByID(((ServerConsumer) consumer).getSessionID());
        if (session != null) {
          RemotingConnection connection = session.getRemotingConnection();
          connection.fail(new ActiveMQException(reason));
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

  /** A client that made a JMS queue with a topic's name would spoil the topic for all others. */
  private void requireTopic(SimpleString address, Set<RoutingType> types) throws ActiveMQException {
    if (types.contains(RoutingType.ANYCAST) && table.policyOf(address.toString()) != null) {
      throw new ActiveMQException(address + " is a topic, not a queue");
    }
  }
}
