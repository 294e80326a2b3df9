package io.pims.server.session;

import static java.util.Objects.requireNonNull;

import io.pims.server.access.Grant;
import io.pims.server.access.TokenException;
import io.pims.server.access.TokenVerifier;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers a hello: with a new session, one that waits here, or one taken from another server. */
final class Greeter {
  private final String serverName;
  private final TokenVerifier gate;
  private final Shared shared;
  private final Sessions sessions;
  private final Clients clients;
  private final Takeovers takeovers;

  Greeter(
      String serverName,
      TokenVerifier gate,
      Shared shared,
      Sessions sessions,
      Clients clients,
      Takeovers takeovers) {
    this.serverName = serverName;
    this.gate = gate;
    this.shared = shared;
    this.sessions = sessions;
    this.clients = clients;
    this.takeovers = takeovers;
  }

  /** A welcome lists the session's objects, so it waits while those are changing. */
  boolean mustWait(Command.Hello hello) {
    Session session = sessions.find(hello.resume());
    return (session != null && session.writing)
        || (hello.resume() != null && takeovers.isInTransit(Secrets.key(hello.resume())));
  }

  void greet(Client client, Command.Hello hello) {
    if (client.session != null) {
      client.refuse(hello.req(), ErrorCode.INVALID, "op \"hello\" must come only once");
    } else if (shared.draining) {
      clients.closeForShutdown(client);
    } else {
      try {
        admit(client, hello, gate.admit(hello.token()));
      } catch (TokenException e) {
        turnAway(client, hello, String.valueOf(e.getMessage()));
      }
    }
  }

  private void admit(Client client, Command.Hello hello, Grant grant) {
    String secret = hello.resume();
    Session waiting = sessions.find(secret);
    if (secret != null && waiting == null && shared.registry.isShared()) {
      claim(client, hello, grant, secret);
    } else {
      welcome(client, hello, grant, waiting);
    }
  }

  private void turnAway(Client client, Command.Hello hello, String why) {
    clients.close(
        client,
        CloseReason.UNAUTHORIZED,
        new Delivery.Error(hello.req(), ErrorCode.UNAUTHORIZED, why));
  }

  private void claim(Client client, Command.Hello hello, Grant grant, String secret) {
    if (client.inbox.peek() instanceof Input.End) {
      // It gave up on this server, as during a pause, and may have resumed elsewhere since.
      clients.close(client, CloseReason.VANISHED, null);
    } else {
      client.wait = Client.Wait.EVERYTHING;
      takeovers.claim(Secrets.key(secret), answered -> afterClaim(client, hello, grant, answered));
    }
  }

  private void afterClaim(Client client, Command.Hello hello, Grant grant, boolean answered) {
    if (!answered) {
      client.refuseAsUnavailable(hello.req());
    } else if (!client.closed) {
      welcome(client, hello, grant, sessions.find(hello.resume()));
    }
    client.goOn();
  }

  private void welcome(Client client, Command.Hello hello, Grant grant, @Nullable Session resumed) {
    String objection =
        resumed == null ? null : shared.allowances.objectionToResuming(resumed, grant);
    if (objection != null) {
      turnAway(client, hello, objection);
      return;
    }
    String secret = resumed == null ? Secrets.next() : requireNonNull(hello.resume());
    Session session = resumed == null ? sessions.open(secret, hello.linger()) : resumed;
    if (session.client != null) {
      clients.close(
          session.client,
          CloseReason.REPLACED,
          ErrorCode.UNAUTHORIZED,
          "the session was resumed on another connection");
    }
    sessions.resume(session, hello.linger());
    shared.allowances.assign(session, grant);
    client.attach(session, hello);
    List<String> ids = session.objects.keySet().stream().sorted(Greeter::oldestFirst).toList();
    client.answer(
        new Delivery.Welcome(hello.req(), Command.Hello.VERSION, serverName, secret, ids));
    session.replayView();
  }

  /** An id ends in a counter without leading zeros. */
  private static int oldestFirst(String a, String b) {
    return a.length() != b.length() ? Integer.compare(a.length(), b.length()) : a.compareTo(b);
  }
}
