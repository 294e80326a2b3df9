package io.pims.server.admin.http;

import static io.netty.handler.codec.http.HttpHeaderNames.ORIGIN;
import static io.netty.handler.codec.http.HttpHeaderNames.SEC_WEBSOCKET_VERSION;
import static io.netty.handler.codec.http.HttpHeaderNames.UPGRADE;

import io.micrometer.core.instrument.Counter;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.netty.handler.timeout.ReadTimeoutHandler;
import org.jspecify.annotations.Nullable;

/** Turns an HTTP connection into a WebSocket. {@code foreign} counts the pages refused. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
record WebSocketUpgrade(WebSocketService service, Origins origins, Counter foreign) {
  private static final String VERSION = "13";

  /** Returns the refusal, or null if the service takes the connection over. */
  @Nullable Reply attempt(ChannelHandlerContext router, FullHttpRequest request) {
    if (!request.headers().containsValue(UPGRADE, HttpHeaderValues.WEBSOCKET, true)
        || !VERSION.equals(request.headers().get(SEC_WEBSOCKET_VERSION))) {
      return Reply.text(400, "This path takes a WebSocket, version " + VERSION + ".");
    }
    if (!origins.allow(request.headers().get(ORIGIN))) {
      foreign.increment();
      return Reply.text(403, "This page's origin is not allowed; see pims serve --allow-origin.");
    }
    // The service says why it closes, so the decoder must not close first.
    WebSocketDecoderConfig frames =
        WebSocketDecoderConfig.newBuilder()
            .maxFramePayloadLength(service.mostFrameBytes())
            .closeOnProtocolViolation(false)
            .build();
    try {
      new WebSocketServerHandshaker13(request.uri(), null, frames)
          .handshake(router.channel(), request)
          .addListener(answered -> handOver(router, answered.isSuccess()));
      return null;
    } catch (WebSocketHandshakeException e) {
      return Reply.text(400, "Bad WebSocket handshake: " + e.getMessage());
    }
  }

  private void handOver(ChannelHandlerContext router, boolean answered) {
    if (!answered) {
      router.close();
      return;
    }
    router.pipeline().remove(ReadTimeoutHandler.class);
    router.pipeline().remove(HttpServerKeepAliveHandler.class);
    router.pipeline().remove(router.handler());
    service.accept((SocketChannel) router.channel());
  }
}
