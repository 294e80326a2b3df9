package io.pims.transport.iiop;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.jacorb.orb.factory.ServerSocketFactory;
import org.jacorb.orb.factory.SocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Gives JacORB an endpoint's {@link EndpointSockets}. Public because JacORB makes it from its name.
 */
public final class GuardedSocketFactory implements SocketFactory, ServerSocketFactory {
  private volatile @Nullable EndpointSockets sockets;

  void use(EndpointSockets sockets) {
    this.sockets = sockets;
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return createSocket(host, port, 0);
  }

  @Override
  public Socket createSocket(String host, int port, int timeoutMillis) throws IOException {
    return requireNonNull(sockets).connect(new InetSocketAddress(host, port), timeoutMillis);
  }

  @Override
  public boolean isSSL(Socket socket) {
    return false;
  }

  @Override
  public ServerSocket createServerSocket(int port) {
    return requireNonNull(sockets).listener();
  }

  @Override
  public ServerSocket createServerSocket(int port, int backlog) {
    return createServerSocket(port);
  }

  @Override
  public ServerSocket createServerSocket(int port, int backlog, InetAddress address) {
    return createServerSocket(port);
  }
}
