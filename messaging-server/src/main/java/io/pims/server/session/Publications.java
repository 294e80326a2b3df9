package io.pims.server.session;

import io.pims.engine.tick.Pipeline;
import io.pims.model.State;
import io.pims.server.ingress.Ingress;
import io.pims.server.ingress.Input;
import io.pims.store.Action;
import io.pims.store.ObjectStore;
import io.pims.wire.Command;
import io.pims.wire.EventQos;
import io.pims.wire.Motion;
import io.pims.wire.Refusal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Applies clients' moves and events, which need neither the registry nor an answer. The work of an
 * event or a swept move is done in the next tick, so its client is charged for that here.
 */
final class Publications {
  private static final long NANOS_PER_ACTION = 1000;
  private static final long NANOS_PER_NEIGHBOUR = 100;

  /** With more work than this in the engine's log, the tick comes early. */
  private static final long LONGEST_REPLAY_NANOS = 20_000_000;

  private final Pipeline<Session> engine;
  private final Ingress ingress;
  private final Checkpoints checkpoints;
  private final ClientMeters meters;
  private long replayNanos;
  private long ticks;

  Publications(
      Pipeline<Session> engine, Ingress ingress, Checkpoints checkpoints, ClientMeters meters) {
    this.engine = engine;
    this.ingress = ingress;
    this.checkpoints = checkpoints;
    this.meters = meters;
  }

  /** Leaves in {@link Client#unappliedMoves} what the log has no room for in this tick. */
  void move(Client client, Session session, Input.Moves moves) {
    for (Iterator<Motion> rest = moves.motions().iterator(); rest.hasNext(); ) {
      int logged = engine.store().log().size();
      try {
        move(session, rest.next());
      } catch (Refusal refusal) {
        client.answer(refusal.toError(moves.req()));
      }
      if (engine.store().log().size() > logged) {
        chargeForLastAction(client);
        if (isLogFull() && rest.hasNext()) {
          List<Motion> left = new ArrayList<>();
          rest.forEachRemaining(left::add);
          client.unappliedMoves = new Input.Moves(moves.req(), left);
        }
      }
    }
    checkpoints.noteMove(session);
    client.outbox.noteMove();
  }

  void send(Client client, Session session, Command.Send send) throws Refusal {
    OwnedObject sender = session.objects.require("from", send.from());
    meters.eventsReceived.increment();
    State data = FieldTranslation.state(send.data());
    engine.send(sender.handle, send.kind(), data, send.qos() == EventQos.RELIABLE);
    chargeForLastAction(client);
  }

  boolean isLogFull() {
    return replayNanos > LONGEST_REPLAY_NANOS;
  }

  void ticked() {
    ticks++;
    replayNanos = 0;
  }

  private void move(Session session, Motion motion) throws Refusal {
    ObjectStore store = engine.store();
    OwnedObject object = session.objects.require("moves[].id", motion.id());
    if (object.movedBeforeTick == ticks && !store.isSwept(object.handle)) {
      ingress.countOverwrittenMoves(1);
    }
    object.movedBeforeTick = ticks;
    session.objects.move(object, motion);
  }

  private void chargeForLastAction(Client client) {
    List<Action> log = engine.store().log();
    int neighbours = engine.visibility().neighbourCount(log.get(log.size() - 1));
    long nanos = NANOS_PER_ACTION + NANOS_PER_NEIGHBOUR * neighbours;
    client.share.charge(nanos);
    replayNanos += nanos;
  }
}
