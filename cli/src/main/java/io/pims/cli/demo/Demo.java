package io.pims.cli.demo;

import static java.util.Objects.requireNonNull;

import io.pims.cli.cluster.LocalCluster;
import io.pims.cli.cluster.Sightings;
import io.pims.cli.cluster.Sightings.Sighting;
import io.pims.cli.cluster.TransportKind;
import io.pims.cli.referee.Overlaps;
import io.pims.cli.referee.Referee;
import io.pims.client.Move;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Walks a {@link Town} through a cluster in real time, a district on each server. */
final class Demo {
  static final int STEPS_PER_SECOND = 10;

  private static final long STEP_NANOS = 1_000_000_000 / STEPS_PER_SECOND;
  private static final int WALKERS_PER_CLIENT = 75;

  /** {@code floodRecords} is every move to every other server. */
  record Tally(long seconds, long moves, Referee.Score score, long records, long floodRecords) {
    double percentOfFlooding() {
      return 100.0 * records / floodRecords;
    }
  }

  private final LocalCluster cluster;
  private final Town town;
  private final Sightings sightings = new Sightings();
  private final Overlaps truth = Overlaps.ofEveryPair();
  private final Referee referee =
      new Referee(truth, (a, b) -> Town.districtOf(a) != Town.districtOf(b));
  private final List<PimsClient> clients = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private final Map<String, Integer> walkersById = new HashMap<>();
  private long moves;
  private long recordsBefore;

  Demo(LocalCluster cluster, Town town) {
    this.cluster = cluster;
    this.town = town;
  }

  /**
   * Walks for that long, and on while {@code goOn} says so. There is no sync meanwhile: prediction
   * alone gets the positions across.
   */
  Tally run(int seconds, BooleanSupplier goOn, Consumer<Tally> everySecond) {
    populate();
    long start = System.nanoTime();
    long reported = 0;
    for (long now = start;
        now - start < seconds * 1_000_000_000L || goOn.getAsBoolean();
        now = sleepUntil(now + STEP_NANOS)) {
      step();
      long elapsed = (now - start) / 1_000_000_000;
      if (elapsed > reported) {
        reported = elapsed;
        everySecond.accept(tally(elapsed, referee.score()));
      }
    }
    cluster.barrier();
    hear();
    return tally(Math.max(seconds, reported), referee.finalScore());
  }

  private void populate() {
    List<Vector> positions = town.positions();
    for (int first = 0; first < positions.size(); first += WALKERS_PER_CLIENT) {
      PimsClient client = cluster.connect(Town.districtOf(first), TransportKind.TCP, sightings);
      clients.add(client);
      List<NewObject> walkers =
          IntStream.range(first, first + WALKERS_PER_CLIENT)
              .mapToObj(
                  walker ->
                      NewObject.of(positions.get(walker), Town.AURA_METRES)
                          .withName("walker " + (walker + 1))
                          .withMaxSpeed(Town.METRES_PER_SECOND))
              .toList();
      for (String id : client.register(walkers)) {
        walkersById.put(id, ids.size());
        ids.add(id);
      }
    }
    publish(positions);
    cluster.barrier();
    recordsBefore = cluster.channelRecordsSent();
  }

  private void step() {
    hear();
    town.advance(1.0 / STEPS_PER_SECOND);
    List<Vector> positions = town.positions();
    for (int i = 0; i < clients.size(); i++) {
      clients
          .get(i)
          .move(
              IntStream.range(i * WALKERS_PER_CLIENT, (i + 1) * WALKERS_PER_CLIENT)
                  .mapToObj(walker -> Move.to(ids.get(walker), positions.get(walker)))
                  .toList());
    }
    moves += positions.size();
    publish(positions);
  }

  private void publish(List<Vector> positions) {
    for (int walker = 0; walker < positions.size(); walker++) {
      truth.place(walker, positions.get(walker), Town.AURA_METRES);
    }
    referee.published(Duration.ofNanos(moves / positions.size() * STEP_NANOS));
  }

  private void hear() {
    for (Sighting sighting : sightings.take()) {
      Integer seen = walkersById.get(sighting.seen());
      // Visitors from the map are seen too, but their moves are not known here.
      if (seen != null) {
        referee.told(requireNonNull(walkersById.get(sighting.observer())), seen, sighting.began());
      }
    }
  }

  private Tally tally(long seconds, Referee.Score score) {
    long records = cluster.channelRecordsSent() - recordsBefore;
    return new Tally(seconds, moves, score, records, moves * (cluster.size() - 1));
  }

  /** Returns the time. A late step is not made up for, since walkers would outrun their speed. */
  private static long sleepUntil(long dueNanos) {
    long now = System.nanoTime();
    while (dueNanos - now > 0) {
      LockSupport.parkNanos(dueNanos - now);
      now = System.nanoTime();
    }
    return now;
  }
}
