package io.pims.client;

import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.Socket;

/** What the transports on plain sockets do alike. */
final class Sockets {
  private Sockets() {}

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

  static void close(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      System.getLogger(PimsClient.class.getName()).log(Level.DEBUG, "closing a socket failed", e);
    }
  }
}
