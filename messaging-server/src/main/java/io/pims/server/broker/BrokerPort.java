package io.pims.server.broker;

import io.netty.channel.WriteBufferWaterMark;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.net.Network;
import io.pims.server.net.TlsLayer;
import io.pims.transport.tls.Tls;
import io.pims.wire.Limits;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.activemq.artemis.core.protocol.stomp.StompFrame;
import org.apache.activemq.artemis.core.protocol.stomp.StompFrameInterceptor;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptor;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ServerConsumer;
import org.apache.activemq.artemis.core.server.ServerSession;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConsumerPlugin;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.jspecify.annotations.Nullable;

/**
 * Port P+3. Artemis's own listener would gather HTTP bodies and STOMP frames of any length, and
 * take WebSockets from any web page, so this one accepts the connections and hands them to Artemis.
 */
final class BrokerPort
    implements ActiveMQServerConsumerPlugin, StompFrameInterceptor, AutoCloseable {
  /** Artemis's default. It stops delivering to a connection above the upper mark. */
  private static final WriteBufferWaterMark WRITE_BUFFER =
      new WriteBufferWaterMark(32 << 10, 128 << 10);

  private final ActiveMQServer server;
  private final Network network;
  private final FrameGuard.Budget budget;

  /** Artemis uses the id of a Netty channel as that of its connection. */
  private final Map<Object, FrameGuard> byConnectionId = new ConcurrentHashMap<>();

  private AutoCloseable listener = () -> {};

  BrokerPort(ActiveMQServer server, @Nullable Tls tls, Limits limits, Metrics metrics) {
    this.server = server;
    budget = FrameGuard.Budget.of(limits, metrics);
    network = new Network(new TlsLayer(tls, metrics));
  }

  /** Call once the server has started. */
  @SuppressWarnings("FutureReturnValueIgnored") // The listener can't fail.
  void listen(InetSocketAddress address) throws IOException {
    server.registerBrokerPlugin(this);
    server.getRemotingService().addIncomingInterceptor(this);
    // The call by which application servers hand over connections is on this class alone.
    var acceptor = (NettyAcceptor) server.getRemotingService().getAcceptor(BrokerSettings.ACCEPTOR);
    listener =
        network.listen(
            address,
            channel -> {
              var guard = new FrameGuard(channel, budget);
              byConnectionId.put(channel.id(), guard);
              channel.closeFuture().addListener(closed -> byConnectionId.remove(channel.id()));
              channel.config().setWriteBufferWaterMark(WRITE_BUFFER);
              channel.pipeline().addLast(guard);
              acceptor.transfer(channel);
            });
  }

  /** Call before the server stops, since it can then take no connection over. */
  void stopListening() throws Exception {
    listener.close();
  }

  void holdOutput(RemotingConnection connection, CompletableFuture<?> until, Duration limit) {
    with(connection, guard -> HeldOutput.until(until, limit, guard.channel));
  }

  /** Only a server may consume a link's queue, and its connection is exempt from the limits. */
  @Override
  public void afterCreateConsumer(ServerConsumer consumer) {
    ServerSession session = server.getSessionByID(consumer.getSessionID());
    if (session != null && LinkProtocol.isLink(consumer.getQueue())) {
      with(session.getRemotingConnection(), FrameGuard::exempt);
    }
  }

  @Override
  public boolean intercept(StompFrame frame, RemotingConnection connection) {
    with(connection, FrameGuard::stompFrameEnded);
    return true;
  }

  @Override
  public void close() {
    network.close();
  }

  private void with(RemotingConnection connection, Consumer<FrameGuard> action) {
    FrameGuard guard = byConnectionId.get(connection.getTransportConnection().getID());
    if (guard != null) {
      action.accept(guard);
    }
  }
}
