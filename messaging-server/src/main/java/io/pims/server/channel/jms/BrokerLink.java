package io.pims.server.channel.jms;

import static java.util.Objects.requireNonNull;

import io.pims.wire.tls.Tls;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.atomic.LongAdder;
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
import org.apache.activemq.artemis.core.client.impl.Topology;
import org.apache.activemq.artemis.core.client.impl.TopologyMemberImpl;
import org.apache.activemq.artemis.core.postoffice.Bindings;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.cluster.MessageFlowRecord;
import org.apache.activemq.artemis.core.server.cluster.impl.BridgeImpl;
import org.apache.activemq.artemis.core.server.cluster.impl.ClusterConnectionImpl;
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

  private record Bridged(MessageFlowRecord flow, String nodeId, Queue queue, long sinceNanos) {
    boolean isUp() {
      return flow.getBridge().isConnected() && !flow.isClosed();
    }

    boolean isStarting() {
      return !flow.isClosed()
          && System.nanoTime() - sinceNanos < BrokerSettings.CALL_TIMEOUT.toNanos();
    }
  }

  private final ActiveMQServer server;
  private final ClusterConnectionImpl cluster;
  private final InetSocketAddress address;
  private final @Nullable Tls tls;
  private final LongAdder dropped;
  private volatile @Nullable Bridged bridged;
  private volatile String lastNodeId = "";
  private boolean closed;

  BrokerLink(
      ActiveMQServer server,
      ClusterConnectionImpl cluster,
      InetSocketAddress address,
      @Nullable Tls tls,
      LongAdder dropped) {
    this.tls = tls;
    this.server = server;
    this.cluster = cluster;
    this.address = address;
    this.dropped = dropped;
  }

  /** Replaces the bridge if it is broken. May block for seconds; for one thread at a time. */
  void maintain() {
    Bridged current = bridged;
    if (current != null && ((current.isUp() && !isDeaf(current)) || current.isStarting())) {
      return;
    }
    try {
      discard();
      if (!needsNoBridge(lastNodeId)) {
        TransportConfiguration connector = BrokerSettings.tcpConnector(address, tls);
        bridge(askNodeId(connector), connector);
      }
    } catch (Exception e) {
      // A member that is down is normal, and the engine reports it.
      LOG.debug("No bridge to {}: {}", address, e.toString());
    }
  }

  boolean isUp() {
    Bridged current = bridged;
    return current != null && current.isUp();
  }

  /** Whether messages wait that the other broker may yet take. */
  boolean isSending() {
    Bridged current = bridged;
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
  private boolean isDeaf(Bridged current) {
    if (System.nanoTime() - current.sinceNanos() < SUBSCRIPTIONS_WITHIN.toNanos()) {
      return false;
    }
    try {
      Bindings admin =
          server.getPostOffice().lookupBindingsForAddress(SimpleString.of(Topics.ADMIN));
      return admin != null
          && admin.getBindings().stream().anyMatch(binding -> binding.getDistance() == 0)
          && admin.getBindings().stream()
              .noneMatch(binding -> current.queue().equals(binding.getBindable()));
    } catch (Exception e) {
      LOG.debug("Cannot list the subscriptions to the admin topic", e);
      return false;
    }
  }

  private synchronized void bridge(String nodeId, TransportConfiguration connector) {
    lastNodeId = nodeId;
    MessageFlowRecord flow;
    synchronized (cluster) {
      if (closed || needsNoBridge(nodeId)) {
        return;
      }
      var member = new TopologyMemberImpl(nodeId, null, null, connector, null);
      cluster.getTopology().updateAsPrimary(nodeId, member);
      cluster.nodeUP(member, false);
      flow = cluster.getRecords().get(nodeId);
    }
    if (flow != null) {
      var bridge = (BridgeImpl) flow.getBridge();
      // By default a stopping bridge waits a minute for answers from a peer that may be dead.
      bridge.getConfiguration().setPendingAckTimeout(0);
      bridged = new Bridged(flow, nodeId, bridge.getQueue(), System.nanoTime());
    }
  }

  /** The address may be this broker's own, or a second one of a broker that another link serves. */
  private boolean needsNoBridge(String nodeId) {
    return nodeId.equals(cluster.getNodeID()) || cluster.getRecords().containsKey(nodeId);
  }

  private synchronized void discard() {
    Bridged old = bridged;
    if (old == null) {
      return;
    }
    bridged = null;
    old.flow().serverDisconnected();
    cluster.removeRecord(old.nodeId());

    dropped.add(old.queue().getMessageCount());
    try {
      old.queue().deleteQueue(true);
      old.queue().removeAddress();
      removeBridgeListeners();
    } catch (Exception e) {
      LOG.warn("Cannot clear away the bridge to {}", address, e);
    }
  }

  /**
   * Each bridge gives the topology a listener, for a failover that is never used here. Artemis has
   * no call to take it back, and it would keep a dead bridge in memory for ever.
   */
  private void removeBridgeListeners() throws ReflectiveOperationException {
    Field field = Topology.class.getDeclaredField("topologyListeners");
    field.setAccessible(true);
    Collection<?> listeners = (Collection<?>) requireNonNull(field.get(cluster.getTopology()));
    synchronized (listeners) {
      listeners.removeIf(listener -> listener.getClass().getNestHost().equals(BridgeImpl.class));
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
