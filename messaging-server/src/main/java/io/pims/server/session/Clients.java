package io.pims.server.session;

import static java.util.Objects.requireNonNull;

import io.pims.server.access.Grant;
import io.pims.server.timer.Timers;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Excerpt;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The open connections, and every way that one ends. */
final class Clients {
  private static final Duration HELLO_WITHIN = Duration.ofSeconds(10);

  /** A token's expiry is by the wall clock, which may be set forward, so it is read this often. */
  private static final Duration LONGEST_EXPIRY_WAIT = Duration.ofMinutes(1);

  /** Those that have asked to follow an object. */
  final Set<Client> followers = new LinkedHashSet<>();

  private final Limits limits;
  private final Timers timers;
  private final ClientMeters meters;
  private final Set<Client> open = new LinkedHashSet<>();
  private volatile int count;

  Clients(Limits limits, Timers timers, ClientMeters meters) {
    this.limits = limits;
    this.timers = timers;
    this.meters = meters;
  }

  /** On any thread. */
  int count() {
    return count;
  }

  List<Client> greeted() {
    return open.stream().filter(client -> client.session != null).toList();
  }

  /** Takes a connection in, unless the server is full. Idempotent. */
  void admit(Client client) {
    if (client.isClosed || client.deadline != null) {
      return;
    }
    client.deadline = timers.alarm(() -> checkDeadlines(client));
    client.deadline.setIn(HELLO_WITHIN.toNanos());
    open.add(client);
    count = open.size();
    long most = limits.get(Limit.CLIENTS);
    if (count > most) {
      meters.limitHit(Limit.CLIENTS);
      close(
          client, CloseReason.LIMIT, ErrorCode.LIMIT, "this server has its most clients, " + most);
    }
  }

  /** The client has a session now, and with it a timeout and a token. */
  void watchDeadlines(Client client) {
    requireNonNull(client.deadline).setIn(0);
  }

  /** Closes a client whose time is up, or else sets its alarm for when it could be. */
  private void checkDeadlines(Client client) {
    if (client.session == null) {
      String message = "no hello within " + HELLO_WITHIN.toSeconds() + " s";
      close(client, CloseReason.TIMEOUT, ErrorCode.LIMIT, message);
      return;
    }
    long nanosLeft = client.timeoutNanos - client.inbox.silenceNanos(timers.nowNanos());
    Instant now = Instant.now();
    Grant grant = client.session.grant;
    if (nanosLeft < 0) {
      String seconds = Excerpt.of(client.timeoutNanos / 1e9);
      String message = "nothing was heard within the timeout of " + seconds + " s";
      close(client, CloseReason.TIMEOUT, ErrorCode.LIMIT, message);
    } else if (grant.hasExpired(now)) {
      // Not as unauthorized, which clients take as final: they are to resume with a fresh token.
      String message = "the token has expired; resume with a new one";
      close(client, CloseReason.EXPIRED, ErrorCode.UNAVAILABLE, message);
    } else {
      Instant lookAgain = Collections.min(List.of(grant.expiry(), now.plus(LONGEST_EXPIRY_WAIT)));
      requireNonNull(client.deadline)
          .setIn(Math.min(nanosLeft, Duration.between(now, lookAgain).toNanos()));
    }
  }

  void close(Client client, CloseReason reason, ErrorCode code, String message) {
    close(client, reason, new Delivery.Error(null, code, message));
  }

  void close(Client client, CloseReason reason, Delivery.@Nullable Error lastWord) {
    if (client.isClosed) {
      return;
    }
    client.isClosed = true;
    requireNonNull(client.deadline).cancel();
    followers.remove(client);
    open.remove(client);
    count = open.size();
    meters.closed(reason);
    if (lastWord != null && reason != CloseReason.MOVED) {
      meters.sent(lastWord);
    }
    client.inbox.close();
    client.outbox.close(lastWord);
    Session session = client.session;
    if (session != null) {
      session.client = null;
      switch (reason) {
        case BYE -> session.lifecycle.end(SessionLifecycle.Ending.EXPIRED);
        case REPLACED, MOVED, SHUTDOWN -> {}
        default -> session.lifecycle.disconnect();
      }
    }
  }

  void closeIfOverflowed(Client client) {
    if (client.outbox.hasOverflowed()) {
      closeAsSlow(client, Limit.CLIENT_BACKLOG_BYTES, "this client");
    }
  }

  /** Closes the clients with the most waiting until the total is within its limit. */
  void shedBacklog(LongSupplier totalBytes) {
    while (totalBytes.getAsLong() > limits.get(Limit.TOTAL_BACKLOG_BYTES)) {
      Client slowest =
          Collections.max(open, Comparator.comparingLong(client -> client.outbox.backlogBytes()));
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
    meters.limitHit(limit);
    String message = "more than " + limits.get(limit) + " bytes were waiting for " + whom;
    close(client, CloseReason.SLOW_CONSUMER, ErrorCode.SLOW_CONSUMER, message);
  }
}
