package io.pims.server.session;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.pims.server.admin.metrics.Metrics;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** What a server counts about its clients. */
final class ClientMeters {

  final Counter eventsReceived;

  final Counter redirects;
  final Counter takeovers;
  private final Metrics metrics;
  private final Map<CloseReason, Counter> closed = new EnumMap<>(CloseReason.class);
  private final Map<ErrorCode, Counter> errors = new EnumMap<>(ErrorCode.class);

  ClientMeters(Metrics metrics) {
    this.metrics = metrics;
    eventsReceived = metrics.counter("events.received", "Events that clients sent");
    redirects =
        metrics.counter("redirects", "Times that a client was asked to move to another server");
    takeovers = metrics.counter("takeovers", "Sessions taken over from another server");
    for (CloseReason reason : CloseReason.values()) {
      closed.put(
          reason, metrics.counter("disconnects", "Connections ended", "reason", label(reason)));
    }
    for (ErrorCode code : ErrorCode.values()) {
      errors.put(code, metrics.counter("errors", "Errors sent to clients", "code", label(code)));
    }
  }

  void closed(CloseReason reason) {
    requireNonNull(closed.get(reason)).increment();
  }

  void sent(Delivery.Error error) {
    requireNonNull(errors.get(error.code())).increment();
  }

  void limitHit(Limit limit) {
    metrics.limitHit(limit);
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
