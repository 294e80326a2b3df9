package io.pims.server.channel.jms;

import io.pims.server.channel.jms.Bridges.Bridge;
import io.pims.transport.tls.Tls;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.api.core.client.ActiveMQClient;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.apache.activemq.artemis.api.core.client.ClientRequestor;
import org.apache.activemq.artemis.api.core.client.ClientSession;
import org.apache.activemq.artemis.api.core.client.ClientSessionFactory;
import org.apache.activemq.artemis.api.core.client.ServerLocator;
import org.apache.activemq.artemis.api.core.management.ManagementHelper;
import org.apache.activemq.artemis.api.core.management.ResourceNames;
import org.apache.activemq.artemis.core.postoffice.Bindings;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one cluster bridge to whichever broker listens at an address. Artemis alone fixes its list
 * of members at start, and keeps the queue of a dead one for ever.
 */
final class BrokerLink {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerLink.class);

  private static final Duration SUBSCRIPTIONS_WITHIN = Duration.ofSeconds(10);

  private final ActiveMQServer server;
  private final Bridges bridges;
  private final InetSocketAddress address;
  private final @Nullable Tls tls;

  private volatile @Nullable Bridge bridged;
  private volatile String lastNodeId = "";
  private boolean closed;

  BrokerLink(ActiveMQServer server, Bridges bridges, InetSocketAddress address, @Nullable Tls tls) {
    this.tls = tls;
    this.server = server;
    this.bridges = bridges;
    this.address = address;
  }

  /** Replaces the bridge if it is broken. May block for seconds; for one thread at a time. */
  void maintain() {
    Bridge current = bridged;
    if (current != null && ((current.isUp() && !isDeaf(current)) || current.isStarting())) {
      return;
    }
    try {
      discard();
      if (bridges.lacks(lastNodeId)) {
        TransportConfiguration connector = BrokerSettings.tcpConnector(address, tls);
        bridge(askNodeId(connector), connector);
      }
    } catch (Exception e) {
      // A member that is down is normal, and the engine reports it.
      LOG.debug("No bridge to {}: {}", address, e.toString());
    }
  }

  boolean isUp() {
    Bridge current = bridged;
    return current != null && current.isUp();
  }

  /** Whether messages wait that the other broker may yet take. */
  boolean isSending() {
    Bridge current = bridged;
    return current != null && current.isUp() && current.queue().getMessageCount() > 0;
  }

  /** Makes no more bridges. The broker's own stop parts politely with a peer that keeps up. */
  synchronized void close() {
    closed = true;
    if (isSending()) {
      discard();
    }
  }

  /**
   * A bridge asks only once for the other broker's subscriptions, and without them carries nothing.
   * Where this server listens on the admin topic, so does every member.
   */
  private boolean isDeaf(Bridge current) {
    if (System.nanoTime() - current.sinceNanos() < SUBSCRIPTIONS_WITHIN.toNanos()) {
      return false;
    }
    try {
      Bindings admin =
          server.getPostOffice().lookupBindingsForAddress(SimpleString.of(Topics.ADMIN));
      return admin != null
          && admin.getBindings().stream().anyMatch(binding -> binding.getDistance() == 0)
          && admin.getBindings().stream().noneMatch(current::serves);
    } catch (Exception e) {
      LOG.debug("Cannot list the subscriptions to the admin topic", e);
      return false;
    }
  }

  private synchronized void bridge(String nodeId, TransportConfiguration connector) {
    lastNodeId = nodeId;
    if (!closed) {
      bridged = bridges.build(nodeId, connector);
    }
  }

  private synchronized void discard() {
    Bridge old = bridged;
    bridged = null;
    if (old == null) {
      bridges.discardStrays();
    } else {
      bridges.discard(old);
    }
  }

  private String askNodeId(TransportConfiguration connector) throws Exception {
    long timeoutMs = BrokerSettings.CALL_TIMEOUT.toMillis();
    try (ServerLocator locator =
            ActiveMQClient.createServerLocatorWithoutHA(connector).setCallTimeout(timeoutMs);
        ClientSessionFactory connection = locator.createSessionFactory(connector);
        ClientSession session =
            connection.createSession(
                Access.SERVER_USER,
                server.getConfiguration().getClusterPassword(),
                false,
                true,
                true,
                true,
                0);
        var requestor =
            new ClientRequestor(session, server.getConfiguration().getManagementAddress())) {
      session.start();
      ClientMessage question = session.createMessage(false);
      ManagementHelper.putAttribute(question, ResourceNames.BROKER, "nodeID");
      ClientMessage answer = requestor.request(question, timeoutMs);
      if (answer == null || !ManagementHelper.hasOperationSucceeded(answer)) {
        throw new IllegalStateException("it did not give its node id");
      }
      return (String) ManagementHelper.getResult(answer, String.class);
    }
  }
}
