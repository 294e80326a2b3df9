package io.pims.server.channel.jms;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.pims.server.access.Protection;
import io.pims.server.net.HostAndPort;
import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.cluster.impl.ClusterConnectionImpl;
import org.apache.activemq.artemis.core.server.impl.AddressInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A server's embedded, non-persistent Artemis broker: one node of an Artemis cluster. */
public final class Broker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Broker.class);
  private static final int PORT_OFFSET = 3;
  private static final Duration LINK_CHECK_PERIOD = Duration.ofMillis(250);
  private static final Duration EXPIRY_CHECK_PERIOD = Duration.ofSeconds(1);
  private static final Duration DRAIN_LIMIT = Duration.ofMillis(500);
  private static final AtomicInteger IN_VM_IDS = new AtomicInteger();

  private final LongAdder dropped = new LongAdder();
  private final Map<InetSocketAddress, BrokerLink> links = new ConcurrentHashMap<>();
  private final Access access;
  private final @Nullable Tls tls;
  private final ActiveMQServer server;

  private final BrokerThreads threads;
  private @Nullable Bridges bridges;
  private boolean closed;

  private Broker(InetSocketAddress address, Path data, Protection protection) {
    access = new Access(protection);
    tls = protection.tls();
    int inVmId = IN_VM_IDS.incrementAndGet();
    server =
        ActiveMQServers.newActiveMQServer(
            BrokerSettings.of(
                address, inVmId, data.resolve("broker"), access.serverPassword(), tls),
            null,
            access,
            false);
    threads = new BrokerThreads(server.getServiceRegistry());
    server.registerBrokerPlugin(new NoWebSockets());
    server.registerBrokerPlugin(new QueueLimit(dropped));
  }

  /** Starts the broker of the server whose port P is {@code basePort}, on P+3. */
  public static Broker start(InetSocketAddress basePort, Path data, Protection protection)
      throws IOException {
    InetSocketAddress address = HostAndPort.above(basePort, PORT_OFFSET);
    String failure =
        "cannot listen on "
            + address.getHostString()
            + ":"
            + address.getPort()
            + " (JMS, port P+3): ";
    // Artemis only logs a port that it cannot have, with a stack trace, and carries on.
    try (var trial = new ServerSocket()) {
      trial.bind(address);
    } catch (IOException e) {
      throw new IOException(failure + e.getMessage(), e);
    }
    var broker = new Broker(address, data, protection);
    try {
      broker.startServer();
      return broker;
    } catch (Exception e) {
      broker.close();
      throw new IOException(failure + e.getMessage(), e);
    }
  }

  private void startServer() throws Exception {
    var failure = new AtomicReference<Exception>(new IOException("the broker did not start"));
    server.registerActivationFailureListener(failure::set);
    server.start();
    if (!server.isActive()
        || !server.getRemotingService().getAcceptor(BrokerSettings.TCP).isStarted()) {
      throw requireNonNull(failure.get());
    }
    StompFrameLimit stompLimit = new StompFrameLimit(dropped);
    server.getRemotingService().addIncomingInterceptor(stompLimit);
    server.registerBrokerPlugin(stompLimit);
    // Bridges go to the members that were added, never to one that Artemis only heard of.
    var cluster = (ClusterConnectionImpl) server.getClusterManager().getDefaultConnection(null);
    cluster.removeClusterTopologyListener(cluster);
    bridges = new Bridges(cluster, dropped);
    server.registerBrokerPlugin(bridges);
    threads.repeat(EXPIRY_CHECK_PERIOD, access::closeExpired);
  }

  /** Makes a topic that stays while it has no subscriber. */
  public void createTopic(String name) throws IOException {
    try {
      server.addOrUpdateAddressInfo(new AddressInfo(SimpleString.of(name), RoutingType.MULTICAST));
    } catch (Exception e) {
      throw new IOException("cannot create the topic " + name, e);
    }
  }

  /** Forwards to the subscribers at that server's broker from now on, whenever it is up. */
  public synchronized void addMember(InetSocketAddress basePort) {
    InetSocketAddress address = HostAndPort.above(basePort, PORT_OFFSET);
    if (!closed && !links.containsKey(address)) {
      var link = new BrokerLink(server, requireNonNull(bridges), address, tls);
      links.put(address, link);
      threads.repeat(LINK_CHECK_PERIOD, link::maintain);
    }
  }

  /** Messages that met a full queue, had no way to their server, or waited for one that died. */
  public long dropped() {
    return dropped.sum();
  }

  /** Lets observers subscribe to the topics whose names pass the test. */
  public void openToSubscribers(Predicate<String> topics) {
    access.open(topics);
  }

  /** How many other brokers this one has a bridge to. */
  public long bridges() {
    return links.values().stream().filter(BrokerLink::isUp).count();
  }

  /** Runs a task that may block, now and then each period, until the broker closes. */
  public void repeat(Duration period, Runnable task) {
    threads.repeat(period, task);
  }

  /** Runs a task that may block, unless the broker has closed. */
  void soon(Runnable task) {
    threads.execute(task);
  }

  public ActiveMQServer server() {
    return server;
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
    long start = System.nanoTime();
    while (links.values().stream().anyMatch(BrokerLink::isSending)
        && System.nanoTime() - start < DRAIN_LIMIT.toNanos()) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(1));
    }
    links.values().forEach(BrokerLink::close);
    try {
      server.stop();

    } catch (Exception e) {
      LOG.warn("The broker did not stop cleanly", e);
    }

    threads.close();
  }
}
