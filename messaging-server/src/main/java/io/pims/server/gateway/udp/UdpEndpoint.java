package io.pims.server.gateway.udp;

import io.netty.channel.Channel;
import io.netty.channel.socket.SocketChannel;
import io.pims.server.egress.ClientEndpoint;
import io.pims.server.egress.Outgoing;
import io.pims.server.gateway.tcp.BinaryFrames;
import io.pims.server.gateway.tcp.DisconnectHandler;
import io.pims.server.gateway.tcp.StreamEndpoint;
import io.pims.server.ingress.Inbox;
import io.pims.server.session.Hub;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.datagram.BatchExchange;
import io.pims.wire.datagram.Datagram;
import io.pims.wire.datagram.DatagramSigner;
import io.pims.wire.datagram.Ticket;
import java.net.InetSocketAddress;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One client with a stream and datagrams. */
final class UdpEndpoint implements ClientEndpoint {
  private final SocketChannel channel;
  private final Ticket ticket;
  private final UdpMeters meters;
  private final StreamEndpoint stream;
  private final ClientRoutes routes;
  private final BatchExchange exchange;
  private final Downlink downlink;
  private volatile @Nullable Uplink uplink;
  private volatile boolean closed;
  private boolean writing;

  UdpEndpoint(SocketChannel channel, Channel socket, Ticket ticket, UdpMeters meters) {
    this.channel = channel;
    this.ticket = ticket;
    this.meters = meters;
    stream = new StreamEndpoint(channel, BinaryFrames.ENCODING);
    routes = new ClientRoutes(stream, channel.remoteAddress().getAddress(), socket, meters);
    exchange = new BatchExchange(routes);
    exchange.use(new DatagramSigner(ticket, DatagramSigner.End.SERVER));
    downlink = new Downlink(exchange);
  }

  /** Sends the ticket, and fills the pipeline. */
  void start(Hub hub, Limits limits) {
    routes.toStream(ticket.toFrame());
    stream.flush();
    Inbox inbox = hub.connect(this);
    stream.reportRoomTo(inbox);
    Uplink started = new Uplink(exchange, inbox, limits, meters);
    uplink = started;
    int mostBytes = limits.getInt(Limit.MESSAGE_BYTES);
    channel
        .pipeline()
        .addLast(
            new BinaryFrames(mostBytes, inbox, started::fromStream), new DisconnectHandler(inbox));
  }

  /** Takes what claims to be this client's datagram. */
  void receive(byte[] bytes, InetSocketAddress sender) {
    Uplink started = uplink;
    if (started == null || closed) {
      meters.unknown.increment();
      return;
    }
    if (!routes.isFromClientsHost(sender)) {
      meters.foreign.increment();
      return;
    }
    Datagram datagram = exchange.open(bytes);
    if (datagram == null) {
      meters.forged.increment();
      return;
    }
    // News from another port means that a NAT has mapped the client anew.
    if (exchange.acceptReceipt(datagram)) {
      routes.prove(sender);
    }
    if (datagram.batch().number() > 0) {
      started.fromDatagram(datagram);
    }
  }

  /** On the egress thread. */
  void tick(long nowNanos) {
    if (!closed) {
      exchange.tick(nowNanos);
      stream.flush();
    }
  }

  @Override
  public Executor egressThread() {
    return stream.egressThread();
  }

  @Override
  public boolean hasRoom() {
    return stream.hasRoom();
  }

  @Override
  public void write(Outgoing message) {
    if (!writing) {
      writing = true;
      downlink.catchUp();
    }
    downlink.write(message);
  }

  @Override
  public int sizeOf(Outgoing message) {
    return stream.sizeOf(message);
  }

  @Override
  public void flush() {
    writing = false;
    downlink.endBatches();
    stream.flush();
  }

  @Override
  public void setReading(boolean reading) {
    stream.setReading(reading);
  }

  @Override
  public void close() {
    closed = true;
    stream.close();
  }
}
