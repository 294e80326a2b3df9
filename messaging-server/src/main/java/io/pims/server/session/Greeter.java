package io.pims.server.session;

import static java.util.Objects.requireNonNull;

import io.pims.server.access.Grant;
import io.pims.server.access.TokenException;
import io.pims.server.access.TokenVerifier;
import io.pims.server.ingress.Input;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers a hello: with a new session, one that waits here, or one taken from another server. */
final class Greeter {
  /** An id ends in a counter without leading zeros. */
  private static final Comparator<String> OLDEST_FIRST =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  /** Set, from any thread, once the server is sending its clients away. */
  volatile boolean isDraining;

  private final String serverName;
  private final TokenVerifier verifier;
  private final Sessions sessions;
  private final Clients clients;
  private final SessionTransfers transfers;
  private final TokenQuotas quotas;
  private final Capacity capacity;

  Greeter(
      String serverName,
      TokenVerifier verifier,
      Sessions sessions,
      Clients clients,
      SessionTransfers transfers,
      Capacity capacity) {
    this.serverName = serverName;
    this.verifier = verifier;
    this.sessions = sessions;
    this.clients = clients;
    this.transfers = transfers;
    this.capacity = capacity;
    quotas = new TokenQuotas(sessions);
  }

  /**
   * A welcome lists the session's objects, so a resume waits while those are changing, and until it
   * is known that this server's copy of them is not stale.
   */
  boolean mustWait(Client client, Command.Hello hello) {
    if (hello.resume() == null) {
      return false;
    }
    String key = ResumeSecrets.key(hello.resume());
    Session session = sessions.byKey(key);
    if ((session != null && session.lifecycle.isWriting()) || transfers.isInTransit(key)) {
      client.share.requestTurn(false);
      return true;
    }
    if (session != null && !client.hasConfirmedResume) {
      client.hasConfirmedResume = true;
      client.wait = Client.Wait.EVERYTHING;
      transfers.confirm(session, client::stopWaiting);
      return true;
    }
    return false;
  }

  void greet(Client client, Command.Hello hello) {
    if (client.session != null) {
      client.refuse(hello.req(), ErrorCode.INVALID, "op \"hello\" must come only once");
    } else if (isDraining) {
      clients.closeForShutdown(client);
    } else {
      try {
        admit(client, hello, verifier.admit(hello.token()));
      } catch (TokenException e) {
        turnAway(client, hello, String.valueOf(e.getMessage()));
      }
    }
  }

  private void admit(Client client, Command.Hello hello, Grant grant) {
    String key = hello.resume() == null ? null : ResumeSecrets.key(hello.resume());
    Session waiting = key == null ? null : sessions.byKey(key);
    if (key == null || waiting != null || !transfers.isPossible()) {
      welcome(client, hello, grant, waiting);
    } else if (client.inbox.peek() instanceof Input.End) {
      // The client gave up on this server, as during a pause, and may have resumed elsewhere since.
      clients.close(client, CloseReason.VANISHED, null);
    } else {
      client.wait = Client.Wait.EVERYTHING;
      transfers.claim(
          key,
          answered -> {
            if (!answered) {
              client.refuseAsUnavailable(hello.req());
            } else if (!client.isClosed) {
              welcome(client, hello, grant, sessions.byKey(key));
            }
            client.stopWaiting();
          });
    }
  }

  private void turnAway(Client client, Command.Hello hello, String why) {
    var error = new Delivery.Error(hello.req(), ErrorCode.UNAUTHORIZED, why);
    clients.close(client, CloseReason.UNAUTHORIZED, error);
  }

  private void welcome(Client client, Command.Hello hello, Grant grant, @Nullable Session resumed) {
    String objection = resumed == null ? null : quotas.objectionToResuming(resumed, grant);
    if (objection != null) {
      turnAway(client, hello, objection);
      return;
    }
    String secret = resumed == null ? ResumeSecrets.next() : requireNonNull(hello.resume());
    Session session =
        resumed == null ? sessions.open(ResumeSecrets.key(secret), hello.linger()) : resumed;
    if (session.client != null) {
      String message = "the session was resumed on another connection";
      clients.close(session.client, CloseReason.REPLACED, ErrorCode.UNAUTHORIZED, message);
    }
    session.connect(client, hello.linger());
    sessions.assign(session, grant);
    capacity.restoreIfRoom(session);

    SessionObjects objects = session.objects;
    client.session = session;
    client.timeoutNanos = hello.timeout().map(Duration::toNanos).orElse(Long.MAX_VALUE);
    client.inbox.setOwnIds(objects.ids(), objects.all().stream().anyMatch(objects::isSwept));
    List<String> ids = objects.ids().stream().sorted(OLDEST_FIRST).toList();
    var welcome = new Delivery.Welcome(hello.req(), Command.Hello.VERSION, serverName, secret, ids);
    client.outbox.attach(session.view, hello, welcome);
    clients.watchDeadlines(client);
  }
}
