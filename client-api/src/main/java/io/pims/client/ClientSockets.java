package io.pims.client;

import io.pims.transport.tls.StreamChannel;
import io.pims.transport.tls.Tls;
import io.pims.transport.tls.TlsChannel;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** Connects, secures and closes sockets for the transports. */
final class ClientSockets {
  private ClientSockets() {}

  /** Returns the socket connected, or closes it and throws. */
  static Socket connect(Socket socket, InetSocketAddress address, ClientOptions options)
      throws IOException {
    try {
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      socket.connect(address, Math.toIntExact(options.answerTimeout().toMillis()));
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** Connects, and shakes hands if there is {@code tls}. Closing the socket ends the streams. */
  static StreamChannel open(
      Socket socket, InetSocketAddress address, @Nullable Tls tls, ClientOptions options)
      throws IOException {
    connect(socket, address, options);
    if (tls == null) {
      return new StreamChannel(socket.getInputStream(), socket.getOutputStream());
    }
    TlsChannel secured = secure(socket, address, tls, options);
    return new StreamChannel(secured.input(), secured.output());
  }

  /** Shakes hands on a connected socket, or closes it and throws. */
  static TlsChannel secure(Socket socket, InetSocketAddress address, Tls tls, ClientOptions options)
      throws IOException {
    try {
      TlsChannel secured =
          new TlsChannel(
              tls.asClientOf(address),
              new StreamChannel(socket.getInputStream(), socket.getOutputStream()));
      secured.handshake(socket, options.answerTimeout());
      return secured;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  static void close(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      ClientLog.LOG.log(Level.DEBUG, "closing a socket failed", e);
    }
  }
}
