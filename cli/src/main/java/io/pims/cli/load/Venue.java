package io.pims.cli.load;

import io.pims.cli.cluster.TlsOption;
import io.pims.cli.cluster.TransportKind;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Where a fleet plays, and how it gets in. It has a world of its own, so that it meets no other
 * users of the servers.
 */
public record Venue(
    List<InetSocketAddress> servers,
    TransportKind transport,
    TlsOption tls,
    Optional<String> token,
    String world) {
  /** For servers that let anyone in. */
  public Venue(List<InetSocketAddress> servers, TransportKind transport) {
    this(servers, transport, new TlsOption(), Optional.empty());
  }

  public Venue(
      List<InetSocketAddress> servers,
      TransportKind transport,
      TlsOption tls,
      Optional<String> token) {
    this(servers, transport, tls, token, "load-" + UUID.randomUUID());
  }
}
