package io.pims.cli.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.client.ClientOptions;
import io.pims.client.ConnectionException;
import io.pims.client.LeaveReason;
import io.pims.client.Listener;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.SeenObject;
import io.pims.client.Vector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Clients whose objects keep wandering, whatever becomes of the servers. */
final class WanderingClients implements AutoCloseable {
  private static final double SIDE = 100;
  private static final double AURA = 10;

  /** Checks the order of its own stream, and holds the view that the stream describes. */
  private final class Walker implements Listener {
    final Set<String> seen = ConcurrentHashMap.newKeySet();
    PimsClient client;
    String id;
    Vector position = Vector.of(random.nextDouble(SIDE), random.nextDouble(SIDE));

    @Override
    public void onEnter(String observer, SeenObject object) {
      if (!seen.add(object.id())) {
        violations.add("a second enter of " + object);
      }
    }

    @Override
    public void onLeave(String observer, SeenObject object, LeaveReason reason) {
      if (!seen.remove(object.id())) {
        violations.add("a leave without an enter of " + object);
      }
    }

    @Override
    public void onReconnect(Set<String> lostObjects) {
      reconnects.incrementAndGet();
      lostObjects.forEach(lost -> violations.add("lost " + lost));
    }

    @Override
    public void onClose(ConnectionException cause) {
      violations.add(cause.getMessage());
    }
  }

  final AtomicInteger reconnects = new AtomicInteger();

  private final Random random = new Random(1);
  private final List<Walker> walkers = new ArrayList<>();
  private final List<String> violations = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> walking =
      timer.scheduleWithFixedDelay(this::step, 0, 50, TimeUnit.MILLISECONDS);

  synchronized void join(String urls, ClientOptions options) {
    Walker walker = new Walker();
    walker.client = PimsClient.connect(urls, options.withLinger(Duration.ofMinutes(5)), walker);
    walker.id = walker.client.register(NewObject.of(walker.position, AURA).withMaxSpeed(60));
    walkers.add(walker);
  }

  synchronized void dismissOldest() {
    walkers.remove(0).client.close();
  }

  synchronized List<String> servers() {
    return walkers.stream().map(walker -> walker.client.serverName()).toList();
  }

  void awaitConnected() {
    await().atMost(ChildCluster.TIMEOUT).until(this::areAllConnected);
  }

  /** Holds everyone still, and demands the views and positions that brute force gives. */
  synchronized void assertExact() {
    assertThat(walking.isDone()).as("the walk has failed").isFalse();
    walkers.forEach(walker -> walker.client.sync());
    walkers.forEach(walker -> walker.client.sync());
    assertThat(violations).isEmpty();
    for (Walker observer : walkers) {
      Map<String, Vector> expected = new HashMap<>();
      for (Walker other : walkers) {
        double distance =
            Math.hypot(
                other.position.x() - observer.position.x(),
                other.position.y() - observer.position.y());
        if (!other.equals(observer) && distance <= 2 * AURA) {
          expected.put(other.id, other.position);
        }
      }
      assertThat(observer.client.objects()).containsExactly(observer.id);
      assertThat(observer.seen).isEqualTo(expected.keySet());
      expected.forEach(
          (id, position) ->
              assertThat(observer.client.view().get(id).position()).isEqualTo(position));
    }
    assertThat(walkers).as("anything to see").anyMatch(walker -> !walker.seen.isEmpty());
  }

  /** Whether any client sees an object of another server. */
  synchronized boolean seesAcrossServers() {
    Map<String, String> serverOf = new HashMap<>();
    walkers.forEach(walker -> serverOf.put(walker.id, walker.client.serverName()));
    return walkers.stream()
        .anyMatch(
            walker ->
                walker.seen.stream()
                    .anyMatch(id -> !walker.client.serverName().equals(serverOf.get(id))));
  }

  @Override
  public synchronized void close() {
    timer.shutdownNow();
    walkers.forEach(walker -> walker.client.disconnect());
  }

  private synchronized boolean areAllConnected() {
    return walkers.stream().allMatch(walker -> walker.client.isConnected());
  }

  private synchronized void step() {
    for (Walker walker : walkers) {
      walker.position = Vector.of(stray(walker.position.x()), stray(walker.position.y()));
      walker.client.move(walker.id, walker.position);
    }
  }

  private double stray(double from) {
    return Math.min(SIDE, Math.max(0, from + random.nextDouble(-2, 2)));
  }
}
