package io.pims.server.gateway.udp;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramPacket;
import io.pims.server.gateway.tcp.StreamConnection;
import io.pims.wire.datagram.BatchExchange;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * The two ways to one client. Datagrams go only to the host that made the TCP connection, which a
 * forged source address can't do, and only to a port that has shown the secret.
 *
 * <p>Netty's own threads must not write to the stream: they would jump the queue of what other
 * threads have written.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that isn't sent is repeated.
final class Ways implements BatchExchange.Route {
  private final StreamConnection stream;
  private final InetAddress host;
  private final Channel socket;
  private final UdpMeters meters;
  private volatile @Nullable InetSocketAddress proved;

  Ways(StreamConnection stream, InetAddress host, Channel socket, UdpMeters meters) {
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

  synchronized boolean hasRoom() {
    return stream.hasRoom();
  }

  synchronized void flush() {
    stream.flush();
  }

  @Override
  public synchronized void toStream(byte[] frame) {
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
