package io.pims.lab.load;

import io.pims.lab.cluster.ClientTls;
import io.pims.lab.cluster.TransportKind;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Where a fleet plays, and how it gets in. It has a world of its own, so that it meets no other
 * users of the servers.
 */
public record LoadTarget(
    List<InetSocketAddress> servers,
    TransportKind transport,
    ClientTls tls,
    Optional<String> token,
    String world) {
  /** For servers that let anyone in. */
  public LoadTarget(List<InetSocketAddress> servers, TransportKind transport) {
    this(servers, transport, ClientTls.OFF, Optional.empty());
  }

  public LoadTarget(
      List<InetSocketAddress> servers,
      TransportKind transport,
      ClientTls tls,
      Optional<String> token) {
    this(servers, transport, tls, token, "load-" + UUID.randomUUID());
  }
}
