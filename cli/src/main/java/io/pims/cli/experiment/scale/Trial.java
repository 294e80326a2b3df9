package io.pims.cli.experiment.scale;

import io.pims.cli.audit.Audit;
import io.pims.cli.load.ClientFleet;
import io.pims.cli.load.CorbaFleet;
import io.pims.cli.load.Fleet;
import io.pims.cli.load.Metronome;
import io.pims.cli.load.SocketFleet;
import io.pims.cli.load.Venue;
import io.pims.cli.status.Probe;
import io.pims.cli.workload.Plan;
import io.pims.cli.workload.Script;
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

  final Plan plan;
  final Metronome metronome;
  final Tally tally;
  final Audit audit;
  private final List<Snapshot> ends = new ArrayList<>();

  /** Runs it, telling {@code progress} what it is doing. */
  Trial(Script script, Venue venue, boolean follow, Consumer<String> progress) {
    plan = script.plan();
    metronome = new Metronome(plan);
    tally = new Tally(script, metronome);
    progress.accept("connecting");
    try (Fleet fleet = connect(script, venue, follow)) {
      Probe probe = new Probe(venue.tls());
      // A server's first scrape is slow, and so is this side's.
      Snapshot rehearsal = Snapshot.take(probe, venue, tally);
      rehearsal.perSecondSince(rehearsal, "peers");
      metronome.play(
          fleet,
          second -> {
            int measured = second - plan.warmUpSeconds();
            if (measured == 0 || measured == plan.seconds()) {
              ends.add(Snapshot.take(probe, venue, tally));
            }
            progress.accept(
                measured < 0
                    ? "warming up"
                    : measured < plan.seconds() ? "measuring" : "finishing");
          });
    }
    progress.accept("checking the views");
    audit = Audit.of(script, tally.views, metronome::serverOf);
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
            metronome.shareInTime(), movesPerSecond() * plan.seconds() / plan.measuredMoves());
  }

  boolean generatorFellBehind() {
    return 100 * metronome.shareInTime() < LEAST_CALLS_PCT;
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
    return tally.latencyMicros.getValueAtPercentile(percentile) / 1e3;
  }

  /** Takes the lightest fleet that can play it. */
  private Fleet connect(Script script, Venue venue, boolean follow) {
    int updatesPerSample = 1 + plan.clients() * UPDATES_PER_CLIENT_SECOND / SAMPLES_PER_SECOND;
    if (!follow && SocketFleet.suits(venue)) {
      return SocketFleet.connect(script, venue, tally, updatesPerSample);
    }
    if (!follow && CorbaFleet.suits(venue, plan.workload())) {
      return CorbaFleet.connect(script, venue, tally, updatesPerSample);
    }
    return ClientFleet.connect(script, venue, tally, follow);
  }

  private double elapsedSeconds() {
    return (ends.get(1).atNanos() - ends.get(0).atNanos()) / 1e9;
  }

  private static double share(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }
}
