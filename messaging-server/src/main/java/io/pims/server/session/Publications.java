package io.pims.server.session;

import io.pims.engine.tick.Pipeline;
import io.pims.model.State;
import io.pims.server.ingress.Ingress;
import io.pims.server.ingress.Input;
import io.pims.store.ObjectStore;
import io.pims.wire.Command;
import io.pims.wire.EventQos;
import io.pims.wire.Motion;
import io.pims.wire.Refusal;

/** Applies clients' moves and events, which need neither the registry nor an answer. */
final class Publications {
  private final Pipeline<Session> engine;
  private final Ingress ingress;
  private final Checkpoints checkpoints;
  private final ClientMeters meters;
  private final ActionCosts costs;
  private long ticks;

  Publications(
      Pipeline<Session> engine, Ingress ingress, Checkpoints checkpoints, ClientMeters meters) {
    this.engine = engine;
    this.ingress = ingress;
    this.checkpoints = checkpoints;
    this.meters = meters;
    costs = new ActionCosts(engine.visibility());
  }

  void move(Client client, Session session, Input.Moves moves) {
    ObjectStore store = engine.store();
    int logged = store.log().size();
    for (Motion motion : moves.motions()) {
      try {
        OwnedObject object = session.objects.require("moves[].id", motion.id());
        if (object.movedBeforeTick == ticks && !store.isSwept(object.handle)) {
          ingress.countOverwrittenMoves(1);
        }
        object.movedBeforeTick = ticks;
        session.objects.move(object, motion);
      } catch (Refusal refusal) {
        client.answer(refusal.toError(moves.req()));
      }
    }
    if (store.log().size() > logged) {
      costs.charge(client, session, store.log().size() - logged);
    }
    checkpoints.noteMove(session);
    client.outbox.noteMove();
  }

  void send(Client client, Session session, Command.Send send) throws Refusal {
    OwnedObject sender = session.objects.require("from", send.from());
    meters.eventsReceived.increment();
    State data = FieldTranslation.state(send.data());
    engine.send(sender.handle, send.kind(), data, send.qos() == EventQos.RELIABLE);
    costs.charge(client, session, 1);
  }

  /** Whether so much waits in the engine's log that the next tick should come early. */
  boolean wantsTick() {
    return costs.wantsTick();
  }

  void ticked() {
    ticks++;
    costs.ticked();
  }
}
