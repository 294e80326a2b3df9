package io.pims.cli.load;

import io.pims.cli.cluster.TransportKind;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.UUID;

/**
 * Where a fleet plays. It has a world of its own, so that it meets no other users of the servers.
 */
public record Venue(List<InetSocketAddress> servers, TransportKind transport, String world) {
  public Venue(List<InetSocketAddress> servers, TransportKind transport) {
    this(servers, transport, "load-" + UUID.randomUUID());
  }
}
