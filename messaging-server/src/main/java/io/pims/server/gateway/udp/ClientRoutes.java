package io.pims.server.gateway.udp;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramPacket;
import io.pims.server.gateway.tcp.StreamEndpoint;
import io.pims.wire.datagram.BatchExchange;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * The two routes to one client. Datagrams go only to the host that made the TCP connection, which a
 * forged source address can't do, and only to a port that has shown the secret.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that isn't sent is repeated.
final class ClientRoutes implements BatchExchange.Route {
  private final StreamEndpoint stream;
  private final InetAddress host;
  private final Channel socket;
  private final UdpMeters meters;
  private volatile @Nullable InetSocketAddress proved;

  ClientRoutes(StreamEndpoint stream, InetAddress host, Channel socket, UdpMeters meters) {
    this.stream = stream;
    this.host = host;
    this.socket = socket;
    this.meters = meters;
  }

  boolean isFromClientsHost(InetSocketAddress sender) {
    return host.equals(sender.getAddress());
  }

  void prove(InetSocketAddress sender) {
    proved = sender;
  }

  @Override
  public void toStream(byte[] frame) {
    stream.write(frame);
  }

  @Override
  public boolean isReachable() {
    return proved != null;
  }

  @Override
  public void toSocket(byte[] datagram) {
    meters.sent.increment();
    socket.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(datagram), proved));
  }

  @Override
  public void repeated() {
    meters.repeated.increment();
  }
}
