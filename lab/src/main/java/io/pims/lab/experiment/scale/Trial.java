package io.pims.lab.experiment.scale;

import io.pims.lab.audit.Audit;
import io.pims.lab.load.CallScheduler;
import io.pims.lab.load.ClientFleet;
import io.pims.lab.load.CorbaFleet;
import io.pims.lab.load.Fleet;
import io.pims.lab.load.LoadTarget;
import io.pims.lab.load.SocketFleet;
import io.pims.lab.metrics.StatusClient;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** One run on servers that are ready, and its figures. Rates are over the measured seconds. */
final class Trial {
  /**
   * The generator reads about this many updates a second for their latency, and counts the rest.
   */
  private static final int SAMPLES_PER_SECOND = 20_000;

  /** Roughly, in either workload. */
  private static final int UPDATES_PER_CLIENT_SECOND = 400;

  private static final double LEAST_CALLS_PCT = 99;
  private static final double MOST_DROPPED_PCT = 5;

  final RunPlan plan;
  final CallScheduler scheduler;
  final DeliveryRecorder recorder;
  final Audit audit;
  private final List<CounterSnapshot> ends = new ArrayList<>();

  /** Runs it, telling {@code progress} what it is doing. */
  Trial(MovementScript script, LoadTarget target, boolean follow, Consumer<String> progress) {
    plan = script.plan();
    scheduler = new CallScheduler(plan);
    recorder = new DeliveryRecorder(script, scheduler);
    progress.accept("connecting");
    try (Fleet fleet = connect(script, target, follow)) {
      StatusClient probe = new StatusClient(target.tls());
      // A server's first scrape is slow, and so is this side's.
      CounterSnapshot rehearsal = CounterSnapshot.take(probe, target, recorder);
      rehearsal.perSecondSince(rehearsal, "peers");
      scheduler.play(
          fleet,
          second -> {
            int measured = second - plan.warmUpSeconds();
            if (measured == 0 || measured == plan.seconds()) {
              ends.add(CounterSnapshot.take(probe, target, recorder));
            }
            progress.accept(
                measured < 0
                    ? "warming up"
                    : measured < plan.seconds() ? "measuring" : "finishing");
          });
    }
    progress.accept("checking the views");
    audit = Audit.of(script, recorder.views, scheduler::serverOf);
  }

  double perSecond(String meter) {
    return ends.get(1).perSecondSince(ends.get(0), meter);
  }

  double movesPerSecond() {
    return perSecond("moves_received_total");
  }

  double updatesPerSecond() {
    return (ends.get(1).updates() - ends.get(0).updates()) / elapsedSeconds();
  }

  double recordsPerSecond() {
    return perSecond("channel_records_sent_total");
  }

  double serverCores() {
    return perSecond("cpu_time_ns_total") / 1e9;
  }

  double generatorCores() {
    return ends.get(1).generatorCpu().minus(ends.get(0).generatorCpu()).toNanos()
        / 1e9
        / elapsedSeconds();
  }

  /** A call is made if it went out in time, and the servers kept up with taking them. */
  double callsMadePct() {
    return 100
        * Math.min(
            scheduler.shareInTime(), movesPerSecond() * plan.seconds() / plan.measuredMoves());
  }

  boolean generatorFellBehind() {
    return 100 * scheduler.shareInTime() < LEAST_CALLS_PCT;
  }

  /** What newer positions overwrote, on the way in or out. */
  double droppedPct() {
    double overwritten = perSecond("outward_dropped_total");
    double inward = share(perSecond("inward_dropped_total"), movesPerSecond());
    double outward = share(overwritten, overwritten + perSecond("updates_sent_total"));
    return 100 * (1 - (1 - inward) * (1 - outward));
  }

  boolean holds() {
    return callsMadePct() >= LEAST_CALLS_PCT
        && droppedPct() < MOST_DROPPED_PCT
        && audit.missed() == 0;
  }

  double latencyMillis(double percentile) {
    return recorder.latencyMicros.getValueAtPercentile(percentile) / 1e3;
  }

  /** Takes the lightest fleet that can play it. */
  private Fleet connect(MovementScript script, LoadTarget target, boolean follow) {
    int updatesPerSample = 1 + plan.clients() * UPDATES_PER_CLIENT_SECOND / SAMPLES_PER_SECOND;
    if (!follow && SocketFleet.suits(target)) {
      return SocketFleet.connect(script, target, recorder, updatesPerSample);
    }
    if (!follow && CorbaFleet.suits(target, plan.workload())) {
      return CorbaFleet.connect(script, target, recorder, updatesPerSample);
    }
    return ClientFleet.connect(script, target, recorder, follow);
  }

  private double elapsedSeconds() {
    return (ends.get(1).atNanos() - ends.get(0).atNanos()) / 1e9;
  }

  private static double share(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }
}
