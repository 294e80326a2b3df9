package io.pims.client;

import io.pims.transport.tls.Tls;
import io.pims.transport.tls.TlsChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The TCP connection beside a client's datagrams, with or without TLS. It never blocks. */
record ControlStream(SocketChannel channel, @Nullable TlsChannel tls) {
  /** Takes a channel that is connected, and still blocks. */
  static ControlStream over(
      SocketChannel channel, InetSocketAddress server, @Nullable Tls trust, ClientOptions options)
      throws IOException {
    TlsChannel tls =
        trust == null ? null : ClientSockets.secure(channel.socket(), server, trust, options);
    channel.configureBlocking(false);
    if (tls != null) {
      tls.continueOn(channel);
    }
    return new ControlStream(channel, tls);
  }

  int read(ByteBuffer into) throws IOException {
    return tls == null ? channel.read(into) : tls.read(into);
  }

  /** Writes what the connection takes now, and returns whether that was everything. */
  boolean write(Deque<ByteBuffer> frames) throws IOException {
    boolean nothingHeld = tls == null || tls.write(frames.toArray(ByteBuffer[]::new));
    if (tls == null && !frames.isEmpty()) {
      channel.write(frames.toArray(ByteBuffer[]::new));
    }
    frames.removeIf(frame -> !frame.hasRemaining());
    return nothingHeld && frames.isEmpty();
  }
}
