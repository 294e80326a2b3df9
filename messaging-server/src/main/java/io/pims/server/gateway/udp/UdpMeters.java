package io.pims.server.gateway.udp;

import io.micrometer.core.instrument.Counter;
import io.pims.server.admin.metrics.Metrics;

/** What a server counts about datagrams. */
final class UdpMeters {
  final Counter received;
  final Counter sent;
  final Counter repeated;
  final Counter staleMoves;

  /** Datagrams that name no open connection. */
  final Counter unknown;

  /** Datagrams from another host than their connection. */
  final Counter foreign;

  /** Datagrams with a wrong tag, or that are too long or can't be read. */
  final Counter forged;

  final Counter duplicate;

  /** Datagrams too far ahead, or whose client's inbox is full. The stream will bring them. */
  final Counter early;

  UdpMeters(Metrics metrics) {
    received = metrics.counter("datagrams.received", "Datagrams that reached the port");
    sent = metrics.counter("datagrams.sent", "Datagrams sent to clients");
    repeated = metrics.counter("datagrams.repeated", "Unconfirmed datagrams repeated over TCP");
    staleMoves = metrics.counter("datagrams.stale.moves", "Moves that came after a newer one");
    unknown = ignored(metrics, "unknown");
    foreign = ignored(metrics, "foreign");
    forged = ignored(metrics, "forged");
    duplicate = ignored(metrics, "duplicate");
    early = ignored(metrics, "early");
  }

  private static Counter ignored(Metrics metrics, String reason) {
    return metrics.counter("datagrams.ignored", "Datagrams not acted on", "reason", reason);
  }
}
