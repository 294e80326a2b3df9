package io.pims.server.admin.http;

import io.netty.channel.socket.SocketChannel;

/** Serves the connections of one WebSocket route. */
public interface WebSocketService {
  /** A larger frame fails the pipeline with {@code CorruptedWebSocketFrameException}. */
  int mostFrameBytes();

  /** Takes over a connection after its handshake. Its pipeline ends in the frame decoder. */
  void accept(SocketChannel channel);
}
