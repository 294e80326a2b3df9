package io.pims.server.net;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Owns the Netty threads, and with them every port and connection that they serve. */
public final class Network implements AutoCloseable {
  private static final int ACCEPT_BACKLOG = 4096;

  /** Each keeps its own encoded updates, and one engine can't keep more of them busy. */
  private static final int MOST_THREADS = 8;

  /** One socket serves every client. The system may grant less. */
  private static final int DATAGRAM_BUFFER_BYTES = 4 << 20;

  private static final int DATAGRAMS_PER_READ = 256;

  private final TlsLayer tls;
  private final EventLoopGroup threads;

  public Network(TlsLayer tls) {
    this.tls = tls;
    // The engine's thread needs a core of its own.
    int count = Math.max(1, Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors() - 1));
    DefaultThreadFactory names = new DefaultThreadFactory("pims-io");
    threads =
        Epoll.isAvailable()
            ? new EpollEventLoopGroup(count, names)
            : new NioEventLoopGroup(count, names);
  }

  /** Listens on a TCP port, and has {@code setUp} fill each connection's pipeline. */
  public AutoCloseable listen(InetSocketAddress address, Consumer<SocketChannel> setUp)
      throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(threads)
            .channel(
                Epoll.isAvailable() ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .option(ChannelOption.SO_BACKLOG, ACCEPT_BACKLOG)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    tls.addTo(channel);
                    setUp.accept(channel);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw cannotListen(address, bound.cause());
    }
    return () -> bound.channel().close().awaitUninterruptibly();
  }

  /** Opens a UDP port, whose datagrams go to {@code handler}, cut off after {@code mostBytes}. */
  public Channel receive(InetSocketAddress address, int mostBytes, ChannelHandler handler)
      throws IOException {
    ChannelFuture bound =
        new Bootstrap()
            .group(threads)
            .channel(Epoll.isAvailable() ? EpollDatagramChannel.class : NioDatagramChannel.class)
            .option(ChannelOption.SO_RCVBUF, DATAGRAM_BUFFER_BYTES)
            .option(ChannelOption.SO_SNDBUF, DATAGRAM_BUFFER_BYTES)
            .option(
                ChannelOption.RCVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(mostBytes).maxMessagesPerRead(DATAGRAMS_PER_READ))
            .handler(handler)
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw cannotListen(address, bound.cause());
    }
    return bound.channel();
  }

  /**
   * Fails, naming the port, unless {@code count} ports from {@code first} on could be taken, the
   * first for UDP too.
   */
  public static void requireFree(InetSocketAddress first, int count) throws IOException {
    try {
      new DatagramSocket(first).close();
    } catch (IOException e) {
      throw cannotListen(first, e);
    }
    for (int i = 0; i < count; i++) {
      InetSocketAddress address = HostAndPort.above(first, i);
      try (ServerSocket probe = new ServerSocket()) {
        probe.setReuseAddress(true);
        probe.bind(address);
      } catch (IOException e) {
        throw cannotListen(address, e);
      }
    }
  }

  private static IOException cannotListen(InetSocketAddress address, Throwable cause) {
    return new IOException(
        "cannot listen on " + HostAndPort.format(address) + ": " + cause.getMessage(), cause);
  }

  /** Waits for a short quiet period, so that final writes reach their sockets. */
  @Override
  public void close() {
    threads.shutdownGracefully(50, 2000, TimeUnit.MILLISECONDS).awaitUninterruptibly();
  }
}
