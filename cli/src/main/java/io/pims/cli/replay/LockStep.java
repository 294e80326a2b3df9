package io.pims.cli.replay;

import io.pims.cli.exit.FailureException;
import io.pims.cli.trace.Trace;
import io.pims.cli.trace.Trace.Sample;
import java.util.Collection;

/** Plays a trace as fast as barriers allow, so that the result is exact. */
final class LockStep {
  private final Trace trace;
  private final Cast cast;
  private final Interactions interactions;

  LockStep(Trace trace, Cast cast, Interactions interactions) {
    this.trace = trace;
    this.cast = cast;
    this.interactions = interactions;
  }

  void play(int frame) {
    Collection<Sample> samples = trace.samples(frame);
    if (cast.swept()) {
      // No path or new aura may meet an object whose removal is still on its way.
      cast.barrier();
      Waves.of(samples, cast, interactions.byId()).forEach(this::apply);
    } else {
      apply(samples);
    }
    cast.hear(interactions::note);
    if (cast.lostAServer()) {
      throw new FailureException("a server was lost at time " + trace.time(frame));
    }
    interactions.endFrame();
    interactions.requireAgreement(trace.time(frame));
    cast.retire(samples, frame);
  }

  private void apply(Collection<Sample> samples) {
    if (cast.change(samples) && cast.swept()) {
      cast.barrier();
    }
    cast.place(samples);
    cast.barrier();
  }
}
