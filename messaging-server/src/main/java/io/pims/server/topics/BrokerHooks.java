package io.pims.server.topics;

import io.pims.server.channel.jms.Broker;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.IntSupplier;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.core.server.RouteContextList;
import org.apache.activemq.artemis.core.server.RoutingContext;
import org.apache.activemq.artemis.core.server.ServerConsumer;
import org.apache.activemq.artemis.core.server.ServerSession;
import org.apache.activemq.artemis.core.server.impl.AddressInfo;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerAddressPlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerBindingPlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConsumerPlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerMessagePlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerQueuePlugin;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerSessionPlugin;
import org.apache.activemq.artemis.core.transaction.Transaction;

/** Tells {@link LocalSubscribers} what happens at the broker. */
record BrokerHooks(Broker broker, IntSupplier peers, LocalSubscribers subscribers)
    implements ActiveMQServerAddressPlugin,
        ActiveMQServerQueuePlugin,
        ActiveMQServerBindingPlugin,
        ActiveMQServerConsumerPlugin,
        ActiveMQServerMessagePlugin,
        ActiveMQServerSessionPlugin {
  private static final Duration START_LIMIT = Duration.ofSeconds(3);

  @Override
  public void beforeAddAddress(AddressInfo address, boolean reload) throws ActiveMQException {
    requireTopic(address.getName(), address.getRoutingTypes());
    if (TopicNames.observerOf(address.getName().toString()) != null) {
      // However it was asked for, it must go once it is unused.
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
    if (TopicNames.isTopic(String.valueOf(queue.getAddress()))) {
      subscribers.requireRoom();
    }
  }

  /** Before, because the other servers answer as soon as the binding is added. */
  @Override
  public void beforeAddBinding(Binding binding) {
    if (binding.isLocal() && TopicNames.isTopic(binding.getAddress().toString())) {
      subscribers.add(binding);
    }
  }

  @Override
  public void afterRemoveBinding(Binding binding, Transaction tx, boolean deleteData) {
    subscribers.remove(binding);
  }

  /** Holds back the client's answer until every server publishes to it, so it misses nothing. */
  @Override
  public void afterCreateConsumer(ServerConsumer consumer) {
    LocalSubscriber subscriber = subscribers.of(consumer.getQueue());
    ServerSession session = broker.server().getSessionByID(consumer.getSessionID());
    if (subscriber != null
        && session != null
        && session.getRemotingConnection().getTransportConnection()
            instanceof NettyConnection netty) {
      // Another channel than JMS may reach a server before the bridge to it is up.
      long others = Math.max(broker.bridges(), peers.getAsInt());
      HeldOutput.until(subscriber.whenStartedBy(others), START_LIMIT, netty.getChannel());
    }
  }

  /** Only bridges get this far with a message for a topic. */
  @Override
  public void beforeMessageRoute(
      Message message, RoutingContext context, boolean direct, boolean rejectDuplicates) {
    if (TopicNames.isTopic(message.getAddress())) {
      ServerSession bridge = context.getServerSession();
      for (RouteContextList route : context.getContexListing().values()) {
        route.getNonDurableQueues().removeIf(queue -> !subscribers.admit(queue, message, bridge));
      }
    }
  }

  @Override
  public void afterCloseSession(ServerSession session, boolean failed) {
    if (broker.server().getConfiguration().getClusterUser().equals(session.getUsername())) {
      subscribers.bridgeClosed(session);
    }
  }

  /** One client asking for a queue of this name would otherwise spoil the topic for the rest. */
  private static void requireTopic(SimpleString address, Set<RoutingType> types)
      throws ActiveMQException {
    if (types.contains(RoutingType.ANYCAST) && TopicNames.isTopic(address.toString())) {
      throw new ActiveMQException(address + " is a topic, not a queue");
    }
  }
}
