package io.pims.lab.load;

import io.pims.lab.cluster.ClientTls;
import io.pims.lab.cluster.TransportKind;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * The servers that a fleet loads, and how it connects. The load has a world of its own, so that it
 * meets no other users of those servers.
 */
public record LoadTarget(
    List<InetSocketAddress> servers,
    TransportKind transport,
    ClientTls tls,
    Optional<String> token,
    String world) {
  /** A target with no TLS and no tokens. */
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
