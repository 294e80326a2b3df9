package io.pims.server.gateway.udp;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketChannel;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.net.Network;
import io.pims.server.session.Hub;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Payload;
import io.pims.wire.datagram.BatchExchange;
import io.pims.wire.datagram.DatagramSigner;
import io.pims.wire.datagram.Ticket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns the UDP port, keeps time for its clients, and hands out tickets. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing ends the timer, and listeners can't fail.
public final class UdpGateway implements Consumer<SocketChannel>, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UdpGateway.class);
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Hub hub;
  private final Limits limits;
  private final UdpMeters meters;
  private final Map<Integer, UdpEndpoint> byTicket = new ConcurrentHashMap<>();
  private final Channel socket;

  /** Each thread keeps time for its own clients, as no other may write to their streams. */
  private final Map<EventLoop, Set<UdpEndpoint>> byThread = new ConcurrentHashMap<>();

  public UdpGateway(
      Network network, InetSocketAddress address, Hub hub, Limits limits, Metrics metrics)
      throws IOException {
    this.hub = hub;
    this.limits = limits;
    meters = new UdpMeters(metrics);
    // One byte more, so that a datagram that is too long can be told from one that just fits.
    socket = network.receive(address, limits.getInt(Limit.DATAGRAM_BYTES) + 1, new Reception());
  }

  /** Sets up a TCP connection whose client has asked for datagrams. */
  @Override
  public synchronized void accept(SocketChannel channel) {
    Set<UdpEndpoint> ofThread =
        byThread.computeIfAbsent(channel.eventLoop(), UdpGateway::startTicking);
    Ticket ticket = newTicket();
    UdpEndpoint connection = new UdpEndpoint(channel, socket, ticket, meters);
    byTicket.put(ticket.number(), connection);
    ofThread.add(connection);
    channel
        .closeFuture()
        .addListener(
            closed -> {
              byTicket.remove(ticket.number());
              ofThread.remove(connection);
            });
    connection.start(hub, limits);
  }

  @Override
  public void close() {

    socket.close().awaitUninterruptibly();
  }

  private Ticket newTicket() {
    int number = RANDOM.nextInt();
    while (byTicket.containsKey(number)) {
      number = RANDOM.nextInt();
    }
    byte[] secret = new byte[Ticket.SECRET_BYTES];
    RANDOM.nextBytes(secret);
    return new Ticket(number, limits.getInt(Limit.DATAGRAM_BYTES), Payload.of(secret));
  }

  /** A thread without UDP clients is spared the wake-ups. The timer ends with the thread. */
  private static Set<UdpEndpoint> startTicking(EventLoop thread) {
    Set<UdpEndpoint> endpoints = ConcurrentHashMap.newKeySet();
    thread.scheduleWithFixedDelay(
        () -> tick(endpoints),
        BatchExchange.TICK_MILLIS,
        BatchExchange.TICK_MILLIS,
        TimeUnit.MILLISECONDS);
    return endpoints;
  }

  private static void tick(Set<UdpEndpoint> endpoints) {
    long now = System.nanoTime();
    for (UdpEndpoint connection : endpoints) {
      try {
        connection.tick(now);
      } catch (RuntimeException e) {
        // An exception that got out would stop the timer for every client.
        LOG.error("A fault in the timer of a UDP client", e);
      }
    }
  }

  private final class Reception extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      meters.received.increment();
      byte[] bytes = ByteBufUtil.getBytes(packet.content());
      OptionalInt ticket = DatagramSigner.claimedTicket(bytes);
      UdpEndpoint connection = ticket.isEmpty() ? null : byTicket.get(ticket.getAsInt());
      if (connection == null) {
        meters.unknown.increment();
      } else {
        connection.receive(bytes, packet.sender());
      }
    }

    /** The port serves every client, so it stays open. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!(cause instanceof IOException)) {
        LOG.error("A fault in handling a datagram", cause);
      }
    }
  }
}
