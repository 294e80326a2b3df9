package io.pims.server.gateway.udp;

import io.micrometer.core.instrument.Counter;
import io.pims.server.admin.metrics.Metrics;

/** What a server counts about datagrams. */
final class UdpMeters {
  final Counter received;
  final Counter sent;
  final Counter repeated;
  final Counter staleMoves;

  /** It names no open connection. */
  final Counter unknown;

  /** It comes from another host than its connection does. */
  final Counter foreign;

  /** Its tag is wrong, or it is too long or can't be read. */
  final Counter forged;

  final Counter duplicate;

  /** It is too far ahead, or its client's inward buffer is full: the stream will bring it. */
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
