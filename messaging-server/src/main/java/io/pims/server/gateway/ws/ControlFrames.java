package io.pims.server.gateway.ws;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;

/** The frames that one connection sends besides deliveries. */
@SuppressWarnings("FutureReturnValueIgnored") // A write fails only if the client has gone.
final class ControlFrames {
  private final Channel channel;
  private volatile WebSocketCloseStatus status = WebSocketCloseStatus.NORMAL_CLOSURE;
  private volatile boolean closed;

  ControlFrames(Channel channel) {
    this.channel = channel;
  }

  /** A client that pings without reading gets no more pongs, which would pile up here. */
  void answer(PingWebSocketFrame ping) {
    if (!closed && channel.isWritable()) {
      channel.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
    }
  }

  void setCloseStatus(WebSocketCloseStatus status) {
    this.status = status;
  }

  /** The last frame of the connection. */
  Object close() {
    closed = true;
    return new CloseWebSocketFrame(status);
  }
}
