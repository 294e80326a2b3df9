package io.pims.lab.experiment.scale;

import io.pims.lab.audit.ViewLog;
import io.pims.lab.load.CallScheduler;
import io.pims.lab.load.DeliveryObserver;
import io.pims.lab.workload.MovementScript;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SynchronizedHistogram;

/** Records the enters, leaves and update latencies of one run. */
final class DeliveryRecorder implements DeliveryObserver {
  final ViewLog views;

  /** The time from when a move was due until an update delivered it. */
  final Histogram latencyMicros = new SynchronizedHistogram(3);

  final LongAdder updates = new LongAdder();

  private final MovementScript script;
  private final CallScheduler scheduler;

  DeliveryRecorder(MovementScript script, CallScheduler scheduler) {
    this.script = script;
    this.scheduler = scheduler;
    views = new ViewLog(script.plan());
  }

  @Override
  public void entered(int observer, int seen, double x, double y) {
    views.entered(observer, seen, script.stepOf(x, y, scheduler.elapsedNanos()));
  }

  @Override
  public void left(int observer, int seen) {
    views.left(observer, seen, scheduler.elapsedNanos());
  }

  @Override
  public void updated(int client, int seen, double x, double y) {
    updates.increment();
    scheduler.recordLatency(script, seen, x, y, latencyMicros);
  }

  @Override
  public void skipped(int count) {
    updates.add(count);
  }
}
