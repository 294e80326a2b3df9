package io.pims.server.channel.jms;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.client.impl.Topology;
import org.apache.activemq.artemis.core.client.impl.TopologyMemberImpl;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.postoffice.PostOffice;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.cluster.MessageFlowRecord;
import org.apache.activemq.artemis.core.server.cluster.RemoteQueueBinding;
import org.apache.activemq.artemis.core.server.cluster.impl.BridgeImpl;
import org.apache.activemq.artemis.core.server.cluster.impl.ClusterConnectionImpl;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerBindingPlugin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A broker's cluster bridges, at most one to each other broker.
 *
 * <p>Artemis's own {@code removeRecord} may at once build another bridge, which nobody would look
 * after. So it is never called here, and what Artemis builds by itself is cleared away. It locks
 * the cluster connection while it holds a lock of its own, so that is never locked here either.
 */
final class Bridges implements ActiveMQServerBindingPlugin {
  private static final Logger LOG = LoggerFactory.getLogger(Bridges.class);

  record Bridge(MessageFlowRecord flow, String nodeId, Queue queue, long sinceNanos) {
    boolean isUp() {
      return flow.getBridge().isConnected() && !flow.isClosed();
    }

    /** Whether it is a subscription at the other broker that this bridge serves. */
    boolean serves(Binding binding) {
      return isSame(queue, binding.getBindable()) && binding.isConnected();
    }

    boolean isStarting() {
      return !flow.isClosed()
          && System.nanoTime() - sinceNanos < BrokerSettings.CALL_TIMEOUT.toNanos();
    }
  }

  private final ClusterConnectionImpl cluster;
  private final LongAdder dropped;
  private final Map<String, Bridge> byNodeId = new ConcurrentHashMap<>();

  Bridges(ClusterConnectionImpl cluster, LongAdder dropped) {
    this.cluster = cluster;
    this.dropped = dropped;
  }

  /** An address may be this broker's own, or a second one of a broker that has its bridge. */
  boolean lacks(String nodeId) {
    return !nodeId.equals(cluster.getNodeID()) && !byNodeId.containsKey(nodeId);
  }

  /** Null if none is lacking, or the broker is stopping. */
  synchronized @Nullable Bridge build(String nodeId, TransportConfiguration connector) {
    if (!lacks(nodeId)) {
      return null;
    }
    discardStrays();
    var member = new TopologyMemberImpl(nodeId, null, null, connector, null);
    cluster.getTopology().updateAsPrimary(nodeId, member);
    cluster.nodeUP(member, false);
    MessageFlowRecord flow = cluster.getRecords().get(nodeId);
    if (flow != null) {
      byNodeId.put(nodeId, adopt(nodeId, flow));
    }
    return byNodeId.get(nodeId);
  }

  synchronized void discard(Bridge bridge) {
    byNodeId.remove(bridge.nodeId());
    tearDown(bridge);
    discardStrays();
  }

  synchronized void discardStrays() {
    cluster
        .getRecords()
        .forEach(
            (nodeId, flow) -> {
              if (!byNodeId.containsKey(nodeId)) {
                tearDown(adopt(nodeId, flow));
              }
            });
  }

  /** A closed bridge may still report subscriptions, which would then keep out its successor's. */
  @Override
  public void beforeAddBinding(Binding binding) throws ActiveMQException {
    if (binding instanceof RemoteQueueBinding remote && !exists(remote.getQueue())) {
      throw new ActiveMQException("its bridge has gone");
    }
  }

  private boolean exists(Queue queue) {
    return isSame(queue, cluster.getServer().locateQueue(queue.getName()));
  }

  /** Queues are equal by name, and all bridges to one broker have the same. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(Queue queue, @Nullable Object other) {
    return queue == other;
  }

  private static Bridge adopt(String nodeId, MessageFlowRecord flow) {
    var bridge = (BridgeImpl) flow.getBridge();
    // By default a stopping bridge waits a minute for answers from a peer that may be dead.
    bridge.getConfiguration().setPendingAckTimeout(0);
    return new Bridge(flow, nodeId, bridge.getQueue(), System.nanoTime());
  }

  private void tearDown(Bridge bridge) {
    Queue queue = bridge.queue();
    try {
      if (cluster.getRecords().remove(bridge.nodeId(), bridge.flow())) {
        bridge.flow().serverDisconnected();
        bridge.flow().close();
      }
      // A stray shares the queue of the bridge that it replaced.
      if (exists(queue)) {
        dropped.add(queue.getMessageCount());
        queue.deleteQueue(true);
        queue.removeAddress();
      }
      PostOffice postOffice = cluster.getServer().getPostOffice();
      for (Binding binding : postOffice.getAllBindings().toList()) {
        if (binding instanceof RemoteQueueBinding && isSame(queue, binding.getBindable())) {
          postOffice.removeBinding(binding.getUniqueName(), null, true);
        }
      }
      removeBridgeListeners();
    } catch (Exception e) {
      LOG.warn("Cannot clear away the bridge to the broker {}", bridge.nodeId(), e);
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
}
