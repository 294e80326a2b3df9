package io.pims.cli.experiment.scale;

import io.pims.cli.audit.ViewLog;
import io.pims.cli.load.Audience;
import io.pims.cli.load.Metronome;
import io.pims.cli.workload.Script;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SynchronizedHistogram;

/** Keeps what the clients of one run receive. */
final class Tally implements Audience {
  final ViewLog views;

  /** From when a move was due until an update brought it. */
  final Histogram latencyMicros = new SynchronizedHistogram(3);

  final LongAdder updates = new LongAdder();

  private final Script script;
  private final Metronome metronome;

  Tally(Script script, Metronome metronome) {
    this.script = script;
    this.metronome = metronome;
    views = new ViewLog(script.plan());
  }

  @Override
  public void entered(int observer, int seen, double x, double y) {
    views.entered(observer, seen, script.stepOf(x, y, metronome.elapsedNanos()));
  }

  @Override
  public void left(int observer, int seen) {
    views.left(observer, seen, metronome.elapsedNanos());
  }

  @Override
  public void updated(int client, int seen, double x, double y) {
    updates.increment();
    metronome.recordLatency(script, seen, x, y, latencyMicros);
  }

  @Override
  public void passedOver(int count) {
    updates.add(count);
  }
}
