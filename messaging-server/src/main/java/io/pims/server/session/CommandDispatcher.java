package io.pims.server.session;

import io.pims.server.ingress.FairScheduler;
import io.pims.server.ingress.Input;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Refusal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Carries out each client's inputs, in order. Every gateway ends here. */
final class CommandDispatcher implements FairScheduler.Work<Client> {
  private final Clients clients;
  private final Greeter greeter;
  private final Registrar registrar;
  private final Publications publications;
  private final SessionTransfers transfers;
  private final Barriers barriers;

  CommandDispatcher(
      Clients clients,
      Greeter greeter,
      Registrar registrar,
      Publications publications,
      SessionTransfers transfers,
      Barriers barriers) {
    this.clients = clients;
    this.greeter = greeter;
    this.registrar = registrar;
    this.publications = publications;
    this.transfers = transfers;
    this.barriers = barriers;
  }

  @Override
  public void attend(Client client) {
    clients.admit(client);
    client.outbox.resume();
  }

  @Override
  public boolean serveNext(Client client) {
    Input input = next(client);
    if (input instanceof Input.Moves moves) {
      attempt(client, moves.req(), () -> publications.move(client, sessionOf(client), moves));
    } else if (input instanceof Input.Request request) {
      attempt(client, request.command().req(), () -> carryOut(client, request.command()));
    } else if (input instanceof Input.Refused refused) {
      refused.errors().forEach(client::answer);
    } else if (input instanceof Input.End end) {
      CloseReason reason = end.refusal() == null ? CloseReason.VANISHED : CloseReason.REFUSED;
      clients.close(client, reason, end.refusal());
    }
    clients.closeIfOverflowed(client);
    return input != null;
  }

  private @Nullable Input next(Client client) {
    if (client.isClosed || (client.session != null && client.session.isLeaving)) {
      return null;
    }
    Input unapplied = client.unappliedMoves;
    if (unapplied != null) {
      client.unappliedMoves = null;
      return unapplied;
    }
    return switch (client.wait) {
      case NOTHING -> mustWaitToResume(client) ? null : client.inbox.poll();
      case REQUESTS_ONLY -> client.inbox.pollMovesOrEvent();
      case EVERYTHING -> null;
    };
  }

  private boolean mustWaitToResume(Client client) {
    return client.session == null
        && client.inbox.peek() instanceof Input.Request request
        && request.command() instanceof Command.Hello hello
        && greeter.mustWait(client, hello);
  }

  private void carryOut(Client client, Command command) throws Refusal {
    if (command instanceof Command.Bye) {
      clients.close(client, CloseReason.BYE, null);
    } else if (command instanceof Command.Hello hello) {
      greeter.greet(client, hello);
    } else {
      carryOut(client, sessionOf(client), command);
    }
  }

  private void carryOut(Client client, Session session, Command command) throws Refusal {
    if (command instanceof Command.Register register) {
      registrar.register(client, session, register);
    } else if (command instanceof Command.Change change) {
      registrar.change(client, session, change);
    } else if (command instanceof Command.Deregister deregister) {
      deregister(client, session, deregister);
    } else if (command instanceof Command.Send send) {
      publications.send(client, session, send);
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

  /** Other servers decide what a swept object has hit, so it stays until they have answered. */
  private void deregister(Client client, Session session, Command.Deregister command)
      throws Refusal {
    SessionObjects objects = session.objects;
    if (command.ids().stream().map(objects::get).noneMatch(o -> o != null && objects.isSwept(o))) {
      registrar.deregister(client, session, command);
      return;
    }
    client.wait = Client.Wait.EVERYTHING;
    barriers.afterSync(
        () -> {
          client.stopWaiting();
          if (!client.isClosed) {
            attempt(client, command.req(), () -> registrar.deregister(client, session, command));
          }
        });
  }

  private void sync(Client client, @Nullable BigInteger req) {
    client.wait = Client.Wait.REQUESTS_ONLY;
    barriers.afterSync(
        () -> client.outbox.sendAfterUpdates(new Delivery.Ok(req), client::stopWaiting));
  }

  private void follow(Client client, Session session, Command.Follow follow) throws Refusal {
    if (follow.id() == null) {
      clients.followers.remove(client);
    } else {
      session.objects.require("id", follow.id());
      clients.followers.add(client);
    }
    client.followedId = follow.id();
    client.answer(new Delivery.Ok(follow.req()));
  }

  /** The sync makes sure that no server hears of the new owner before the last from this one. */
  private void handOver(Client client, Session session, @Nullable BigInteger req) throws Refusal {
    if (!transfers.isPossible()) {
      throw Refusal.invalid("op \"handover\" needs servers that share a --db");
    }
    transfers.offer(client, session, req, () -> sync(client, req));
  }

  private static Session sessionOf(Client client) throws Refusal {
    if (client.session == null) {
      throw Refusal.invalid("op must be \"hello\" in the first message");
    }
    return client.session;
  }

  private static void attempt(Client client, @Nullable BigInteger req, Attempt attempt) {
    try {
      attempt.run();
    } catch (Refusal refusal) {
      client.answer(refusal.toError(req));
    }
  }

  private interface Attempt {
    void run() throws Refusal;
  }
}
