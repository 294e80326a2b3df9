package io.pims.lab.demo;

import static java.util.Objects.requireNonNull;

import io.pims.client.Move;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.cluster.TransportKind;
import io.pims.lab.cluster.ViewChangeCollector;
import io.pims.lab.cluster.ViewChangeCollector.ViewChange;
import io.pims.lab.referee.OverlapOracle;
import io.pims.lab.referee.Referee;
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
public final class Demo {
  public static final int STEPS_PER_SECOND = 10;

  private static final long STEP_NANOS = 1_000_000_000 / STEPS_PER_SECOND;
  private static final int WALKERS_PER_CLIENT = 75;

  /** The figures so far. {@code floodRecords} counts every move once for each other server. */
  public record Totals(
      long seconds, long moves, Referee.Score score, long records, long floodRecords) {
    public double percentOfFlooding() {
      return 100.0 * records / floodRecords;
    }
  }

  private final LocalCluster cluster;
  private final Town town;
  private final ViewChangeCollector viewChanges = new ViewChangeCollector();
  private final OverlapOracle oracle = OverlapOracle.ofEveryPair();
  private final Referee referee =
      new Referee(oracle, (a, b) -> Town.districtOf(a) != Town.districtOf(b));
  private final List<PimsClient> clients = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private final Map<String, Integer> walkersById = new HashMap<>();
  private long moves;
  private long recordsBefore;

  public Demo(LocalCluster cluster, Town town) {
    this.cluster = cluster;
    this.town = town;
  }

  /**
   * Walks for {@code seconds}, and then for as long as {@code keepGoing} is true. Nothing syncs
   * meanwhile, so prediction alone carries positions between servers.
   */
  public Totals run(int seconds, BooleanSupplier keepGoing, Consumer<Totals> everySecond) {
    populate();
    long start = System.nanoTime();
    long reported = 0;
    for (long now = start;
        now - start < seconds * 1_000_000_000L || keepGoing.getAsBoolean();
        now = sleepUntil(now + STEP_NANOS)) {
      step();
      long elapsed = (now - start) / 1_000_000_000;
      if (elapsed > reported) {
        reported = elapsed;
        everySecond.accept(totals(elapsed, referee.score()));
      }
    }
    cluster.barrier();
    drainViewChanges();
    return totals(Math.max(seconds, reported), referee.finalScore());
  }

  private void populate() {
    List<Vector> positions = town.positions();
    for (int first = 0; first < positions.size(); first += WALKERS_PER_CLIENT) {
      PimsClient client = cluster.connect(Town.districtOf(first), TransportKind.TCP, viewChanges);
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
    drainViewChanges();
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
      oracle.place(walker, positions.get(walker), Town.AURA_METRES);
    }
    referee.published(Duration.ofNanos(moves / positions.size() * STEP_NANOS));
  }

  private void drainViewChanges() {
    for (ViewChange change : viewChanges.take()) {
      Integer seen = walkersById.get(change.seen());
      // Visitors from the map are seen too, but their moves are not known here.
      if (seen != null) {
        referee.viewChanged(
            requireNonNull(walkersById.get(change.observer())), seen, change.began());
      }
    }
  }

  private Totals totals(long seconds, Referee.Score score) {
    long records = cluster.channelRecordsSent() - recordsBefore;
    return new Totals(seconds, moves, score, records, moves * (cluster.size() - 1));
  }

  /**
   * Returns the time on waking. A late step is not made up for, since walkers would exceed their
   * top speed.
   */
  private static long sleepUntil(long dueNanos) {
    long now = System.nanoTime();
    while (dueNanos - now > 0) {
      LockSupport.parkNanos(dueNanos - now);
      now = System.nanoTime();
    }
    return now;
  }
}
