package io.pims.server.session;

import static java.util.Objects.requireNonNull;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Motion;
import io.pims.wire.Qos;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out one client's inputs, in order. Every gateway ends here. */
final class Commands {
  private record PendingSync(Client client, @Nullable BigInteger req, long ticket) {}

  private final String serverName;
  private final Shared shared;
  private final Sessions sessions;
  private final Clients clients;
  private final Registrar registrar;
  private final Consumer<Client> serveAgain;
  private final Deque<PendingSync> syncs = new ArrayDeque<>();
  private boolean syncRequested;

  /** {@code serveAgain} is told of a client that has stopped waiting. */
  Commands(
      String serverName,
      Shared shared,
      Sessions sessions,
      Clients clients,
      Consumer<Client> serveAgain) {
    this.serverName = serverName;
    this.shared = shared;
    this.sessions = sessions;
    this.clients = clients;
    this.serveAgain = serveAgain;
    registrar = new Registrar(shared, sessions, serveAgain);
  }

  /** Takes only what waits now, so that one client can't keep the others waiting. */
  void serve(Client client) {
    for (int left = client.inbox.size(); left > 0 && !client.closed; left--) {
      Input input = next(client);
      if (input == null) {
        return;
      } else if (input instanceof Input.Refused refused) {
        refused.errors().forEach(client::answer);
      } else if (input instanceof Input.End end) {
        clients.close(client, end.reason(), end.error());
      } else if (input instanceof Input.Moves moves) {
        move(client, moves);
      } else if (input instanceof Input.Request request) {
        carryOut(client, request.command());
      }
    }
  }

  /** Whether a sync has been requested since the last call. */
  boolean takeSyncRequest() {
    boolean requested = syncRequested;
    syncRequested = false;
    return requested;
  }

  void answerSyncs() {
    while (!syncs.isEmpty() && syncs.getFirst().ticket() <= shared.engine.syncedUpTo()) {
      PendingSync sync = syncs.removeFirst();
      Client client = sync.client();
      if (!client.closed) {
        client.outbox.queueUpdates(requireNonNull(client.session).viewer);
        client.answer(new Delivery.Ok(sync.req()));
        client.wait = Client.Wait.NOTHING;
        if (client.inbox.size() > 0) {
          serveAgain.accept(client);
        }
      }
    }
  }

  private @Nullable Input next(Client client) {
    return switch (client.wait) {
      case NOTHING -> mustWaitToResume(client) ? null : client.inbox.poll();
      case REQUESTS_ONLY -> client.inbox.pollDeed();
      case EVERYTHING -> null;
    };
  }

  /** A welcome lists the session's objects, so it waits for a registration that is under way. */
  private boolean mustWaitToResume(Client client) {
    if (client.session == null
        && client.inbox.peek() instanceof Input.Request request
        && request.command() instanceof Command.Hello hello) {
      Session session = sessions.find(hello.resume());
      if (session != null && session.writing) {
        client.inbox.retryAtNextTurn();
        return true;
      }
    }
    return false;
  }

  private void carryOut(Client client, Command command) {
    Session session = client.session;
    if (command instanceof Command.Bye) {
      clients.close(client, CloseReason.BYE, null);
    } else if (command instanceof Command.Hello hello) {
      hello(client, hello);
    } else if (session == null) {
      refuseBeforeHello(client, command.req());
    } else if (command instanceof Command.Register register) {
      registrar.register(client, session, register);
    } else if (command instanceof Command.Change change) {
      registrar.change(client, session, change);
    } else if (command instanceof Command.Deregister deregister) {
      registrar.deregister(client, session, deregister);
    } else if (command instanceof Command.Send send) {
      send(client, session, send);
    } else if (command instanceof Command.Sync) {
      client.wait = Client.Wait.REQUESTS_ONLY;
      syncs.add(new PendingSync(client, command.req(), shared.engine.requestSync()));
      syncRequested = true;
    } else {
      throw new AssertionError("no handler for " + command);
    }
  }

  private void hello(Client client, Command.Hello hello) {
    if (client.session != null) {
      client.refuse(hello.req(), ErrorCode.INVALID, "op \"hello\" must come only once");
      return;
    }
    String secret = hello.resume();
    Session session = sessions.find(secret);
    if (secret == null || session == null) {
      secret = Secrets.next();
      session = sessions.open(secret, hello.linger());
    } else {
      if (session.client != null) {
        clients.close(
            session.client,
            CloseReason.REPLACED,
            ErrorCode.UNAUTHORIZED,
            "the session was resumed on another connection");
      }
      sessions.resume(session, hello.linger());
    }
    session.client = client;
    client.session = session;
    client.inbox.setOwnIds(session.objects.keySet(), session.hasSweptObject());
    if (hello.budgetBytesPerSecond() > 0) {
      client.outbox.setBudget(
          new Budget(hello.budgetBytesPerSecond(), hello.flush(), shared.nowNanos));
    }
    client.flushNanos = hello.flush().toNanos();
    client.timeoutNanos = hello.timeout().map(Duration::toNanos).orElse(Long.MAX_VALUE);
    List<String> ids = session.objects.keySet().stream().sorted(Commands::oldestFirst).toList();
    client.answer(
        new Delivery.Welcome(hello.req(), Command.Hello.VERSION, serverName, secret, ids));
    session.replayView();
  }

  private void move(Client client, Input.Moves moves) {
    Session session = client.session;
    if (session == null) {
      refuseBeforeHello(client, moves.req());
      return;
    }
    for (Motion motion : moves.motions()) {
      OwnedObject object = session.objects.get(motion.id());
      if (object == null) {
        client.refuse(
            moves.req(), ErrorCode.UNKNOWN_OBJECT, Registrar.notYours("moves[].id", motion.id()));
        continue;
      }
      if (object.movedBeforeTick == shared.ticks && !object.body.profile().swept()) {
        shared.meters.movesDropped.increment();
      }
      object.movedBeforeTick = shared.ticks;
      session.move(object, motion);
    }
    client.moved();
  }

  private void send(Client client, Session session, Command.Send send) {
    OwnedObject sender = session.objects.get(send.from());
    if (sender == null) {
      client.refuse(send.req(), ErrorCode.UNKNOWN_OBJECT, Registrar.notYours("from", send.from()));
    } else {
      shared.meters.eventsReceived.increment();
      shared.engine.send(
          sender.body, send.kind(), Translation.state(send.data()), send.qos() == Qos.RELIABLE);
    }
  }

  private static void refuseBeforeHello(Client client, @Nullable BigInteger req) {
    client.refuse(req, ErrorCode.INVALID, "op must be \"hello\" in the first message");
  }

  /** An id ends in a counter without leading zeros. */
  private static int oldestFirst(String a, String b) {
    return a.length() != b.length() ? Integer.compare(a.length(), b.length()) : a.compareTo(b);
  }
}
