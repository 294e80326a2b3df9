package io.pims.lab.replay;

import io.pims.lab.failure.FailureException;
import io.pims.lab.trace.Trace;
import io.pims.lab.trace.Trace.Sample;
import java.util.Collection;

/** Plays a trace as fast as barriers allow, so that the result is exact. */
final class LockStepPlayer {
  private final Trace trace;
  private final ReplayClients clients;
  private final Interactions interactions;

  LockStepPlayer(Trace trace, ReplayClients clients, Interactions interactions) {
    this.trace = trace;
    this.clients = clients;
    this.interactions = interactions;
  }

  void play(int frame) {
    Collection<Sample> samples = trace.samples(frame);
    if (clients.swept()) {
      // Finish the last frame's removals first, or a path or a new aura could meet a removed
      // object.
      clients.barrier();
      IndependentMoves.of(samples, clients, interactions.byId()).forEach(this::apply);
    } else {
      apply(samples);
    }
    clients.drainViewChanges(interactions::note);
    if (clients.lostAServer()) {
      throw new FailureException("a server was lost at time " + trace.time(frame));
    }
    interactions.endFrame();
    interactions.requireAgreement(trace.time(frame));
    clients.removeEnded(samples, frame);
  }

  private void apply(Collection<Sample> samples) {
    if (clients.change(samples) && clients.swept()) {
      clients.barrier();
    }
    clients.place(samples);
    clients.barrier();
  }
}
