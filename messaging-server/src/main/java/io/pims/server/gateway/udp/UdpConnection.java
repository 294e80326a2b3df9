package io.pims.server.gateway.udp;

import io.netty.channel.Channel;
import io.netty.channel.socket.SocketChannel;
import io.pims.server.gateway.tcp.BinaryFrames;
import io.pims.server.gateway.tcp.Hangup;
import io.pims.server.gateway.tcp.StreamConnection;
import io.pims.server.session.Connection;
import io.pims.server.session.Hub;
import io.pims.server.session.Inbox;
import io.pims.server.session.Outgoing;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.datagram.BatchExchange;
import io.pims.wire.datagram.Datagram;
import io.pims.wire.datagram.DatagramSigner;
import io.pims.wire.datagram.Ticket;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** One client with a stream and datagrams. */
final class UdpConnection implements Connection {
  private final SocketChannel channel;
  private final Ticket ticket;
  private final UdpMeters meters;
  private final StreamConnection stream;
  private final Ways ways;
  private final BatchExchange exchange;
  private final Downlink downlink;
  private volatile @Nullable Uplink uplink;
  private volatile boolean closed;
  private boolean writing;

  UdpConnection(SocketChannel channel, Channel socket, Ticket ticket, UdpMeters meters) {
    this.channel = channel;
    this.ticket = ticket;
    this.meters = meters;
    stream = new StreamConnection(channel, BinaryFrames.ENCODING);
    ways = new Ways(stream, channel.remoteAddress().getAddress(), socket, meters);
    exchange = new BatchExchange(ways);
    exchange.use(new DatagramSigner(ticket, DatagramSigner.End.SERVER));
    downlink = new Downlink(exchange);
  }

  /** Sends the ticket, and fills the pipeline. */
  void start(Hub hub, Limits limits) {
    ways.toStream(ticket.toFrame());
    ways.flush();
    Inbox inbox = hub.connect(this);
    stream.reportRoomTo(inbox);
    Uplink started = new Uplink(exchange, inbox, limits, meters);
    uplink = started;
    int mostBytes = limits.getInt(Limit.MESSAGE_BYTES);
    channel
        .pipeline()
        .addLast(new BinaryFrames(mostBytes, inbox, started::fromStream), new Hangup(inbox));
  }

  /** Takes what claims to be this client's datagram. */
  void receive(byte[] bytes, InetSocketAddress sender) {
    Uplink started = uplink;
    if (started == null || closed) {
      meters.unknown.increment();
      return;
    }
    if (!ways.isFromClientsHost(sender)) {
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
      ways.prove(sender);
    }
    if (datagram.batch().number() > 0) {
      started.fromDatagram(datagram);
    }
  }

  void tick(long nowNanos) {
    if (!closed) {
      exchange.tick(nowNanos);
      ways.flush();
    }
  }

  @Override
  public boolean hasRoom() {
    return ways.hasRoom();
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
    ways.flush();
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
