package io.pims.server.session;

import static java.util.Objects.requireNonNull;

import io.pims.server.access.TokenVerifier;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.EventQos;
import io.pims.wire.Motion;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Carries out one client's inputs, in order. Every gateway ends here. */
final class Commands {
  private record PendingSync(Client client, @Nullable BigInteger req, long ticket) {}

  private final Shared shared;
  private final Clients clients;
  private final Greeter greeter;
  private final Registrar registrar;
  private final Takeovers takeovers;
  private final Deque<PendingSync> syncs = new ArrayDeque<>();
  private boolean syncRequested;

  Commands(
      String serverName,
      TokenVerifier gate,
      Shared shared,
      Sessions sessions,
      Clients clients,
      Takeovers takeovers) {
    this.shared = shared;
    this.clients = clients;
    this.takeovers = takeovers;
    greeter = new Greeter(serverName, gate, shared, sessions, clients, takeovers);
    registrar = new Registrar(shared, sessions);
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
        client.goOn();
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

  private boolean mustWaitToResume(Client client) {
    boolean waits =
        client.session == null
            && client.inbox.peek() instanceof Input.Request request
            && request.command() instanceof Command.Hello hello
            && greeter.mustWait(hello);
    if (waits) {
      client.inbox.retryAtNextTurn();
    }
    return waits;
  }

  private void carryOut(Client client, Command command) {
    Session session = client.session;
    if (command instanceof Command.Bye) {
      clients.close(client, CloseReason.BYE, null);
    } else if (command instanceof Command.Hello hello) {
      greeter.greet(client, hello);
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
      sync(client, command.req());
    } else if (command instanceof Command.Ping) {
      client.answer(new Delivery.Ok(command.req()));
    } else if (command instanceof Command.Follow follow) {
      follow(client, session, follow);
    } else if (command instanceof Command.Handover) {
      handOver(client, session, command.req());
    } else {
      throw new AssertionError("no handler for " + command);
    }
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
          sender.body,
          send.kind(),
          Translation.state(send.data()),
          send.qos() == EventQos.RELIABLE);
    }
  }

  private void sync(Client client, @Nullable BigInteger req) {
    client.wait = Client.Wait.REQUESTS_ONLY;
    syncs.add(new PendingSync(client, req, shared.engine.requestSync()));
    syncRequested = true;
  }

  private static void follow(Client client, Session session, Command.Follow follow) {
    if (follow.id() != null && !session.objects.containsKey(follow.id())) {
      client.refuse(follow.req(), ErrorCode.UNKNOWN_OBJECT, Registrar.notYours("id", follow.id()));
    } else {
      client.leadId = follow.id();
      client.answer(new Delivery.Ok(follow.req()));
    }
  }

  /** The sync makes sure that no server hears of the new owner before the last from this one. */
  private void handOver(Client client, Session session, @Nullable BigInteger req) {
    if (!shared.registry.isShared()) {
      client.refuse(req, ErrorCode.INVALID, "op \"handover\" needs servers that share a --db");
      return;
    }
    client.wait = Client.Wait.EVERYTHING;
    takeovers.offer(
        session,
        () -> sync(client, req),
        () -> {
          client.refuseAsUnavailable(req);
          client.goOn();
        });
  }

  private static void refuseBeforeHello(Client client, @Nullable BigInteger req) {
    client.refuse(req, ErrorCode.INVALID, "op must be \"hello\" in the first message");
  }
}
