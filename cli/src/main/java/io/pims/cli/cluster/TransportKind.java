package io.pims.cli.cluster;

/** How a command's own clients reach their servers. */
public enum TransportKind {
  JSON,
  WS,
  CORBA;

  /** The client's URL for the server whose first port is {@code port}. */
  public String url(String host, int port) {
    String address = host.contains(":") ? "[" + host + "]" : host;
    return switch (this) {
      case JSON -> "json://" + address + ":" + port;
      case WS -> "ws://" + address + ":" + (port + 1) + "/ws";
      case CORBA -> "corba://" + address + ":" + (port + 2);
    };
  }
}
