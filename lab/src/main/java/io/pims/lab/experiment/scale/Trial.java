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

  /** A rough figure that fits both workloads; it only sets the sampling rate. */
  private static final int UPDATES_PER_CLIENT_SECOND = 400;

  private static final double MIN_CALLS_PCT = 99;
  private static final double MAX_DROPPED_PCT = 5;

  final RunPlan plan;
  final CallScheduler scheduler;
  final DeliveryRecorder recorder;
  final Audit audit;
  private final List<CounterSnapshot> ends = new ArrayList<>();

  /** Makes the run, and tells {@code progress} of each stage. */
  Trial(MovementScript script, LoadTarget target, boolean follow, Consumer<String> progress) {
    plan = script.plan();
    scheduler = new CallScheduler(plan);
    recorder = new DeliveryRecorder(script, scheduler);
    progress.accept("connecting");
    try (Fleet fleet = connect(script, target, follow)) {
      StatusClient statusClient = new StatusClient(target.tls());
      // Scrape once ahead: the first scrape is slow on both sides, and would skew a rate.
      CounterSnapshot warmUp = CounterSnapshot.take(statusClient, target, recorder);
      warmUp.perSecondSince(warmUp, "peers");
      scheduler.play(
          fleet,
          second -> {
            int measured = second - plan.warmUpSeconds();
            if (measured == 0 || measured == plan.seconds()) {
              ends.add(CounterSnapshot.take(statusClient, target, recorder));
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

  /** The share of calls that went out in time and that the servers took. */
  double callsMadePct() {
    return 100
        * Math.min(
            scheduler.shareInTime(), movesPerSecond() * plan.seconds() / plan.measuredMoves());
  }

  boolean generatorFellBehind() {
    return 100 * scheduler.shareInTime() < MIN_CALLS_PCT;
  }

  /** The share of positions that newer ones overwrote, on the way into or out of a server. */
  double droppedPct() {
    double overwritten = perSecond("outward_dropped_total");
    double inward = share(perSecond("inward_dropped_total"), movesPerSecond());
    double outward = share(overwritten, overwritten + perSecond("updates_sent_total"));
    return 100 * (1 - (1 - inward) * (1 - outward));
  }

  boolean holds() {
    return callsMadePct() >= MIN_CALLS_PCT && droppedPct() < MAX_DROPPED_PCT && audit.missed() == 0;
  }

  double latencyMillis(double percentile) {
    return recorder.latencyMicros.getValueAtPercentile(percentile) / 1e3;
  }

  /** Connects the cheapest kind of fleet that supports the run. */
  private Fleet connect(MovementScript script, LoadTarget target, boolean follow) {
    int updatesPerSample = 1 + plan.clients() * UPDATES_PER_CLIENT_SECOND / SAMPLES_PER_SECOND;
    if (!follow && SocketFleet.supports(target)) {
      return SocketFleet.connect(script, target, recorder, updatesPerSample);
    }
    if (!follow && CorbaFleet.supports(target, plan.workload())) {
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
