package io.pims.server.session;

import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Excerpt;
import io.pims.wire.Limit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The open connections, and every way that one ends. */
final class Clients {
  private static final long HELLO_WITHIN_SECONDS = 10;

  private final Shared shared;
  private final Sessions sessions;
  private final Set<Client> open = new LinkedHashSet<>();
  private volatile int count;

  Clients(Shared shared, Sessions sessions) {
    this.shared = shared;
    this.sessions = sessions;
  }

  /** On any thread. */
  int count() {
    return count;
  }

  /** Takes a connection in, unless the server is full. Idempotent. */
  void admit(Client client) {
    if (!client.closed && open.add(client)) {
      count = open.size();
      long most = shared.limits.get(Limit.CLIENTS);
      if (count > most) {
        shared.meters.limitHit(Limit.CLIENTS);
        close(
            client,
            CloseReason.LIMIT,
            ErrorCode.LIMIT,
            "this server has its most clients, " + most);
      }
    }
  }

  void close(Client client, CloseReason reason, ErrorCode code, String message) {
    close(client, reason, new Delivery.Error(null, code, message));
  }

  void close(Client client, CloseReason reason, Delivery.@Nullable Error lastWord) {
    if (client.closed) {
      return;
    }
    client.closed = true;
    open.remove(client);
    count = open.size();
    shared.meters.closed(reason);
    if (lastWord != null && reason != CloseReason.MOVED) {
      shared.meters.sent(lastWord);
    }
    client.inbox.close();
    client.outbox.close(lastWord);
    Session session = client.session;
    if (session != null) {
      session.client = null;
      switch (reason) {
        case BYE -> sessions.end(session, false);
        case REPLACED, MOVED, SHUTDOWN -> {}
        default -> sessions.leave(session);
      }
    }
  }

  void closeSilent() {
    long helloNanos = TimeUnit.SECONDS.toNanos(HELLO_WITHIN_SECONDS);
    List<Client> silent = new ArrayList<>();
    for (Client client : open) {
      if (client.session == null
          ? shared.nowNanos - client.connectedAtNanos > helloNanos
          : client.inbox.silenceNanos(shared.nowNanos) > client.timeoutNanos) {
        silent.add(client);
      }
    }
    for (Client client : silent) {
      String message =
          client.session == null
              ? "no hello within " + HELLO_WITHIN_SECONDS + " s"
              : "nothing was heard within the timeout of "
                  + Excerpt.of(client.timeoutNanos / 1e9)
                  + " s";
      close(client, CloseReason.TIMEOUT, ErrorCode.LIMIT, message);
    }
  }

  /** Not as unauthorized, which clients take as final: they are to resume with a fresh token. */
  void closeExpired(Instant now) {
    open.stream()
        .filter(client -> client.session != null && client.session.grant.hasExpired(now))
        .toList()
        .forEach(
            client ->
                close(
                    client,
                    CloseReason.EXPIRED,
                    ErrorCode.UNAVAILABLE,
                    "the token has expired; resume with a new one"));
  }

  /** The one case in which a server removes objects that their owner still wants. */
  void evictClientWithMostPairs() {
    Session greediest =
        sessions.all().stream()
            .max(Comparator.comparingInt(session -> session.viewer.pairsInView()))
            .orElse(null);
    if (greediest == null) {
      return;
    }
    shared.meters.limitHit(Limit.PAIRS);
    if (greediest.client != null) {
      String message =
          "this server holds at most %d pairs in view, and this client has the most, %d; its objects are removed"
              .formatted(shared.limits.get(Limit.PAIRS), greediest.viewer.pairsInView());
      close(greediest.client, CloseReason.LIMIT, ErrorCode.LIMIT, message);
    }
    sessions.end(greediest, true);
  }

  void closeIfOverflowed(Client client) {
    if (client.outbox.hasOverflowed() && !client.closed) {
      closeAsSlow(client, Limit.CLIENT_BACKLOG_BYTES, "this client");
    }
  }

  void shedBacklog() {
    while (shared.backlogBytes > shared.limits.get(Limit.TOTAL_BACKLOG_BYTES)) {
      Client slowest =
          Collections.max(open, Comparator.comparingLong(client -> client.outbox.bytes()));
      closeAsSlow(slowest, Limit.TOTAL_BACKLOG_BYTES, "all clients, most of all for this one");
    }
  }

  void closeAll() {
    List.copyOf(open).forEach(this::closeForShutdown);
  }

  void closeForShutdown(Client client) {
    close(client, CloseReason.SHUTDOWN, ErrorCode.UNAVAILABLE, "the server is shutting down");
  }

  private void closeAsSlow(Client client, Limit limit, String whom) {
    shared.meters.limitHit(limit);
    String message = "more than " + shared.limits.get(limit) + " bytes were waiting for " + whom;
    close(client, CloseReason.SLOW_CONSUMER, ErrorCode.SLOW_CONSUMER, message);
  }
}
