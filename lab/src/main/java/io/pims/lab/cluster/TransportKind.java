package io.pims.lab.cluster;

/** How a command's own clients reach their servers. */
public enum TransportKind {
  JSON,
  TCP,
  UDP,
  WS,
  CORBA;

  /** The client's URL for the server whose first port is {@code port}. */
  public String url(String host, int port) {
    String address = host.contains(":") ? "[" + host + "]" : host;
    return switch (this) {
      case JSON -> "json://" + address + ":" + port;
      case TCP -> "tcp://" + address + ":" + port;
      case UDP -> "udp://" + address + ":" + port;
      case WS -> "ws://" + address + ":" + (port + 1) + "/ws";
      case CORBA -> "corba://" + address + ":" + (port + 2);
    };
  }
}
