package io.pims.lab.replay;

import io.pims.client.Vector;
import io.pims.lab.referee.OverlapOracle;
import io.pims.lab.referee.Referee;
import io.pims.lab.trace.Trace;
import io.pims.lab.trace.Trace.Sample;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plays a trace by the clock and with no barrier, so that only prediction carries positions. */
final class RealTimePlayer {
  // A longer delay is not made up for: moves in a burst would overwrite each other.
  private static final long MAX_CATCH_UP_NANOS = 10_000_000;

  private final Trace trace;
  private final ReplayClients clients;
  private final Interactions interactions;
  private final double pace;
  private final OverlapOracle oracle;
  private final Referee referee;
  private final long startNanos = System.nanoTime();
  private long lagNanos;

  RealTimePlayer(Trace trace, ReplayClients clients, Interactions interactions, double pace) {
    this.trace = trace;
    this.clients = clients;
    this.interactions = interactions;
    this.pace = pace;
    this.oracle = OverlapOracle.ofNeighbours(largestAura(trace));
    this.referee = new Referee(oracle, clients::apart);
  }

  /** Each object's highest speed between two consecutive rows. */
  static double[] topSpeeds(Trace trace) {
    double[] speeds = new double[trace.objects().size()];
    double[] seenAtSeconds = new double[speeds.length];
    Map<Integer, Vector> positions = new HashMap<>();
    for (int frame = 0; frame < trace.frames(); frame++) {
      for (Sample sample : trace.samples(frame)) {
        int object = sample.object();
        Vector from = positions.put(object, sample.position());
        double seconds = trace.seconds(frame) - seenAtSeconds[object];
        if (from != null && seconds > 0) {
          speeds[object] = Math.max(speeds[object], distance(from, sample.position()) / seconds);
        }
        seenAtSeconds[object] = trace.seconds(frame);
      }
    }
    return speeds;
  }

  /** Publishes the frame, and returns when the next is due. */
  void play(int frame) {
    Collection<Sample> samples = trace.samples(frame);
    Duration published = Duration.ofNanos(elapsedNanos());
    clients.change(samples);
    clients.place(samples);
    samples.forEach(row -> oracle.place(row.object(), row.position(), clients.aura(row.object())));
    referee.published(published);
    if (frame + 1 < trace.frames()) {
      await(frame + 1);
    } else {
      clients.barrier();
    }
    clients.drainViewChanges(
        (observer, seen, began) -> {
          referee.viewChanged(observer, seen, began);
          interactions.note(observer, seen, began);
        });
    interactions.endFrame();
    clients.removeEnded(samples, frame).forEach(oracle::remove);
  }

  /** Describes what was missed. Call it after the last frame. */
  String verdict() {
    Referee.Score score = referee.finalScore();
    StringBuilder text =
        new StringBuilder(
            "Missed: " + score.missed() + " of " + (score.found() + score.missed()) + " overlaps");
    if (score.missed() > 0) {
      text.append("; the longest of those lasted " + referee.longestMiss().toMillis() + " ms");
    }
    if (lagNanos > elapsedNanos() / 20) {
      text.append(
          String.format(Locale.ROOT, "%nPlaying fell %.1f s behind the pace", lagNanos / 1e9));
    }
    return text.toString();
  }

  private void await(int frame) {
    double dueNanos = trace.seconds(frame) / pace * 1e9 + lagNanos;
    lagNanos += (long) Math.max(0, elapsedNanos() - dueNanos - MAX_CATCH_UP_NANOS);
    while (elapsedNanos() < dueNanos) {
      LockSupport.parkNanos((long) (dueNanos - elapsedNanos()));
    }
  }

  private long elapsedNanos() {
    return System.nanoTime() - startNanos;
  }

  private static double largestAura(Trace trace) {
    return DoubleStream.concat(
            trace.objects().stream().mapToDouble(Trace.TracedObject::aura),
            IntStream.range(0, trace.frames())
                .boxed()
                .flatMap(frame -> trace.samples(frame).stream())
                .flatMapToDouble(sample -> sample.aura().stream()))
        .max()
        .orElseThrow();
  }

  private static double distance(Vector a, Vector b) {
    return Math.hypot(Math.hypot(a.x() - b.x(), a.y() - b.y()), a.z() - b.z());
  }
}
