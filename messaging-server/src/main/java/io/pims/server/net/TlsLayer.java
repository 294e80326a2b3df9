package io.pims.server.net;

import io.micrometer.core.instrument.Counter;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.pims.server.admin.metrics.Metrics;
import io.pims.transport.tls.Tls;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Adds TLS at the start of a connection's pipeline, and counts failed handshakes. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
public final class TlsLayer {
  private final @Nullable Tls tls;
  private final Counter failures;

  /** With a null {@code tls}, connections stay plain. */
  public TlsLayer(@Nullable Tls tls, Metrics metrics) {
    this.tls = tls;
    failures =
        metrics.counter(
            "tls.handshakes.failed",
            "Connections to ports P, P+1 and P+3 that ended in the TLS handshake");
  }

  void addTo(SocketChannel channel) {
    if (tls != null) {
      channel.pipeline().addLast(new SslHandler(tls.asServer()), new Failures());
    }
  }

  /** A client's bad record is no fault of the server's, and is not logged as one. */
  private final class Failures extends ChannelInboundHandlerAdapter {
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof SslHandshakeCompletionEvent handshake && !handshake.isSuccess()) {
        failures.increment();
      }
      context.fireUserEventTriggered(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.fireExceptionCaught(
          cause instanceof DecoderException && cause.getCause() instanceof SSLException bad
              ? bad
              : cause);
    }
  }
}
