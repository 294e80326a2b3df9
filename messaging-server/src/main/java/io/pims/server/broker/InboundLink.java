package io.pims.server.broker;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ActiveMQQueueExistsException;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.client.ClientConsumer;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.apache.activemq.artemis.api.core.client.ClientProducer;
import org.apache.activemq.artemis.api.core.client.ClientSession;
import org.apache.activemq.artemis.api.core.client.ServerLocator;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a client connection to whichever broker listens at one address, and takes its messages. */
final class InboundLink {
  private static final Logger LOG = LoggerFactory.getLogger(InboundLink.class);

  /** An address of this broker itself, or a second one of a linked broker, is tried less often. */
  private static final Duration DUPLICATE_PAUSE = Duration.ofSeconds(1);

  private final InetSocketAddress address;
  private final Supplier<ServerLocator> locators;

  private final String brokerId;
  private final String password;
  private final SubscriptionTable table;
  private final MessageRouter router;

  /** Runs announcements in order. A send that blocks for 3 s fails the link, which bounds them. */
  private final Executor announcer;

  private volatile @Nullable LinkSession current;
  private volatile boolean closed;
  private long pausedUntilNanos = System.nanoTime();

  InboundLink(
      InetSocketAddress address,
      Supplier<ServerLocator> locators,
      ActiveMQServer server,
      SubscriptionTable table,
      MessageRouter router) {
    this.address = address;
    this.locators = locators;
    this.table = table;
    this.router = router;
    brokerId = server.getNodeID().toString();
    password = server.getConfiguration().getClusterPassword();
    announcer = server.getExecutorFactory().getExecutor();
  }

  boolean isUp() {
    LinkSession session = current;
    return session != null && !session.consumer.isClosed();
  }

  /** Reconnects if the link is broken. May block for seconds; for one thread at a time. */
  void maintain() {
    if (isUp() || System.nanoTime() - pausedUntilNanos < 0) {
      return;
    }
    disconnect();
    if (!closed) {
      connect();
    }
  }

  /** Tells the other broker that a local subscription has begun or ended. Never blocks. */
  void announce(TopicSubscription subscription) {
    LinkSession session = current;
    if (session != null) {
      announcer.execute(() -> session.announce(subscription));
    }
  }

  /** May block for seconds if the other broker does not answer. */
  void close() {
    closed = true;
    disconnect();
  }

  private void connect() {
    ServerLocator locator = locators.get();
    try {
      current = new LinkSession(locator);
      // Only now, so that a subscription made meanwhile is announced at least once.
      table.local().forEach(this::announce);
      if (closed) {
        disconnect();
      }
    } catch (Exception e) {
      if (e instanceof ActiveMQQueueExistsException) {
        pausedUntilNanos = System.nanoTime() + DUPLICATE_PAUSE.toNanos();
      }
      // A member that is down is normal, and the engine reports it.
      LOG.debug("No link to {}: {}", address, e.toString());
      locator.close();
    }
  }

  private void disconnect() {
    LinkSession session = current;
    current = null;
    if (session != null) {
      session.close();
    }
  }

  /** One connection of the link. Nothing of it is reused after a failure. */
  private final class LinkSession {
    private final String name = UUID.randomUUID().toString();
    private final ServerLocator locator;
    private final ClientSession session;
    private final ClientProducer producer;
    private final ClientConsumer consumer;
    private boolean ended;

    LinkSession(ServerLocator locator) throws Exception {
      this.locator = locator;
      // Not XA; sends and acknowledgements commit at once; messages count as acknowledged when
      // sent.
      session =
          locator
              .createSessionFactory()
              .createSession(BrokerSecurity.SERVER_USER, password, false, true, true, true, 0);
      SimpleString queue = LinkProtocol.queueOf(brokerId);
      session.createQueue(
          QueueConfiguration.of(queue)
              .setAddress(LinkProtocol.LINKS)
              .setRoutingType(RoutingType.MULTICAST)
              .setDurable(false)
              .setTemporary(true));
      producer = session.createProducer(LinkProtocol.ANNOUNCEMENTS);
      consumer = session.createConsumer(queue).setMessageHandler(this::receive);
      session.start();
    }

    void announce(TopicSubscription subscription) {
      try {
        producer.send(LinkProtocol.announce(subscription, session.createMessage(false)));
      } catch (ActiveMQException | RuntimeException e) {
        LOG.debug("Closing a link that could not announce a subscription", e);
        close();
      }
    }

    void close() {
      synchronized (this) {
        if (ended) {
          return;
        }
        ended = true;
      }
      // At this server's own shutdown the other server's pairs are not lost, so no leaves are due.
      if (!closed) {
        table.linkClosed(name);
      }
      locator.close();
    }

    /** Synchronized, so that no message follows the notice that the link has closed. */
    private synchronized void receive(ClientMessage message) {
      try {
        long[] targets = LinkProtocol.takeTargets(message);
        if (targets.length == 0) {
          announcer.execute(this::close);
        } else if (!ended) {
          router.receive(message, targets, name);
        }
      } catch (RuntimeException e) {
        LOG.warn("Closing a link, because a message from it was lost", e);
        announcer.execute(this::close);
      }
    }
  }
}
