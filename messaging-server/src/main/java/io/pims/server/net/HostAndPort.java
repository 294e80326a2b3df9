package io.pims.server.net;

import java.net.InetSocketAddress;

/** Addresses as people write them: {@code host:7400}, or {@code [::1]:7400}. */
public final class HostAndPort {
  /** A server takes its port and the next three. */
  public static final int HIGHEST_BASE_PORT = 65_532;

  private HostAndPort() {}

  /** Leaves the host unresolved, as it may not exist yet. */
  public static InetSocketAddress parse(String text) {
    int colon = text.lastIndexOf(':');
    String port = text.substring(colon + 1);
    String host = text.substring(0, Math.max(colon, 0)).replaceFirst("^\\[(.*)]$", "$1");
    if (!host.matches("[\\w.:%-]+")
        || !port.matches("[1-9][0-9]{0,4}")
        || Integer.parseInt(port) > HIGHEST_BASE_PORT) {
      throw new IllegalArgumentException(
          "expected HOST:PORT with a port from 1 to "
              + HIGHEST_BASE_PORT
              + ", got \""
              + text
              + '"');
    }
    return InetSocketAddress.createUnresolved(host, Integer.parseInt(port));
  }

  public static String format(InetSocketAddress address) {
    String host = address.getHostString();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  /** The same host, {@code ports} higher. */
  public static InetSocketAddress above(InetSocketAddress base, int ports) {
    return base.isUnresolved()
        ? InetSocketAddress.createUnresolved(base.getHostString(), base.getPort() + ports)
        : new InetSocketAddress(base.getAddress(), base.getPort() + ports);
  }
}
