package io.pims.server.broker;

import static java.util.Objects.requireNonNull;

import io.pims.server.access.Protection;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.net.HostAndPort;
import io.pims.server.net.Waits;
import io.pims.transport.tls.Tls;
import io.pims.wire.Limits;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.impl.AddressInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A server's embedded, non-persistent broker, linked to those of the other servers. Thread-safe.
 */
public final class Broker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Broker.class);
  private static final int PORT_OFFSET = 3;
  private static final Duration LINK_CHECK_PERIOD = Duration.ofMillis(250);
  private static final Duration EXPIRY_CHECK_PERIOD = Duration.ofSeconds(1);
  private static final Duration DRAIN_LIMIT = Duration.ofMillis(500);

  final ActiveMQServer server;

  private final LongAdder dropped = new LongAdder();
  private final Map<InetSocketAddress, InboundLink> inbound = new ConcurrentHashMap<>();
  private final SubscriptionTable table =
      new SubscriptionTable(changed -> inbound.values().forEach(link -> link.announce(changed)));
  private final @Nullable Tls tls;
  private final BrokerSecurity security;
  private final BrokerThreads threads;
  private final BrokerPort port;
  private final MessageRouter router;
  private final ClientSubscriptions clients;
  private @Nullable OutboundLinks outbound;
  private boolean closed;

  private Broker(int portNumber, Path data, Protection protection, Limits limits, Metrics metrics) {
    tls = protection.tls();
    security = new BrokerSecurity(protection, topic -> table.policyOf(topic) != null);
    Configuration settings =
        BrokerSettings.of(portNumber, data.resolve("broker"), security.serverPassword());
    server = ActiveMQServers.newActiveMQServer(settings, null, security, false);
    threads = new BrokerThreads(server.getServiceRegistry());
    port = new BrokerPort(server, tls, limits, metrics);
    router = new MessageRouter(server, table, dropped);
    clients = new ClientSubscriptions(server, table, port);
  }

  /** Starts the broker of the server whose port P is {@code basePort}, on P+3. */
  public static Broker start(
      InetSocketAddress basePort, Path data, Protection protection, Limits limits, Metrics metrics)
      throws IOException {
    InetSocketAddress address = HostAndPort.above(basePort, PORT_OFFSET);
    var broker = new Broker(address.getPort(), data, protection, limits, metrics);
    try {
      broker.startServer(address);
      return broker;
    } catch (Exception e) {
      broker.close();
      throw new IOException("the broker on port P+3 did not start: " + e.getMessage(), e);
    }
  }

  private void startServer(InetSocketAddress address) throws Exception {
    // Artemis reports a failed start to this listener, and does not throw.
    var failure = new AtomicReference<Exception>(new IOException("Artemis gave no reason"));
    server.registerActivationFailureListener(failure::set);
    server.start();
    if (!server.isActive()) {
      throw requireNonNull(failure.get());
    }
    createTopic(LinkProtocol.LINKS.toString());
    createTopic(LinkProtocol.ANNOUNCEMENTS.toString());
    outbound = new OutboundLinks(id(), table, router, dropped);
    server.registerBrokerPlugins(List.of(outbound, clients));
    port.listen(address);
    threads.repeat(EXPIRY_CHECK_PERIOD, security::closeExpired);
  }

  /** Tells this run of the broker from all others. */
  public String id() {
    return server.getNodeID().toString();
  }

  /** Makes a topic that stays while it has no subscriber. Call before opening it to clients. */
  public void createTopic(String name) throws IOException {
    try {
      server.addOrUpdateAddressInfo(new AddressInfo(SimpleString.of(name), RoutingType.MULTICAST));
    } catch (Exception e) {
      throw new IOException("cannot create the topic " + name, e);
    }
  }

  /** Lets clients subscribe. Call before adding members. */
  public void openToSubscribers(SubscriberPolicy policy) {
    table.open(policy);
  }

  /** Takes messages from that server's broker from now on, whenever it is up. Idempotent. */
  public synchronized void addMember(InetSocketAddress basePort) {
    InetSocketAddress address = HostAndPort.above(basePort, PORT_OFFSET);
    if (!closed && !inbound.containsKey(address)) {
      var link =
          new InboundLink(
              address,
              () -> threads.share(BrokerSettings.link(address, tls)),
              server,
              table,
              router);
      inbound.put(address, link);
      threads.repeat(LINK_CHECK_PERIOD, link::maintain);
    }
  }

  /** How many other brokers this one takes messages from. */
  public long links() {
    return inbound.values().stream().filter(InboundLink::isUp).count();
  }

  /**
   * Subscribes the server itself. The receiver runs on the broker's threads, and must not block.
   */
  public TopicSubscription subscribe(
      String topic, String selector, Consumer<BrokerMessage> receiver) {
    try {
      long id = server.getStorageManager().generateID();
      var subscription =
          new TopicSubscription(id, topic, LinkProtocol.selector(selector), null, receiver);
      table.add(subscription);
      return subscription;
    } catch (ActiveMQException e) {
      throw new IllegalArgumentException("not a selector: " + selector, e);
    }
  }

  /** Ends a subscription that {@link #subscribe} made. */
  public void unsubscribe(TopicSubscription subscription) {
    table.remove(subscription);
  }

  /** Closes the connection of a client that subscribed here. Never blocks. */
  public void disconnect(TopicSubscription subscription, String reason) {
    threads.execute(() -> clients.disconnect(requireNonNull(subscription.queue), reason));
  }

  /** The topic's subscriptions in the whole cluster, as an unchanging list. */
  public List<TopicSubscription> subscriptions(String topic) {
    return table.of(topic);
  }

  /**
   * Sends to every subscription that selects the message, but drops it for those with a full queue.
   *
   * @return whether any subscription selects it
   */
  public boolean publish(BrokerMessage message) {
    return router.publish(message, table.of(message.core.getAddress()));
  }

  /**
   * Sends to these subscriptions alone. The caller applies their selectors and bounds their queues.
   */
  public void send(BrokerMessage message, List<TopicSubscription> targets) {
    router.send(message, targets);
  }

  /** Messages that met a full queue, or waited for a link that broke. */
  public long dropped() {
    return dropped.sum();
  }

  /** Runs a task that may block, now and then each period, until the broker closes. */
  public void repeat(Duration period, Runnable task) {
    threads.repeat(period, task);
  }

  /** Gives other brokers a moment to take what waits for them, then stops. */
  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    // In parallel, because closing a link waits for a broker that may not answer.
    var linksClosed =
        CompletableFuture.allOf(
            inbound.values().stream()
                .map(link -> CompletableFuture.runAsync(link::close, threads::execute))
                .toArray(CompletableFuture<?>[]::new));
    OutboundLinks sending = outbound;
    if (sending != null) {
      sending.sayGoodbye();
      Waits.waitWhile(() -> !sending.isEmpty() || !linksClosed.isDone(), DRAIN_LIMIT);
    }
    try {
      port.stopListening();
      server.stop();
    } catch (Exception e) {
      LOG.warn("The broker did not stop cleanly", e);
    }
    port.close();
    threads.close();
  }
}
