package io.pims.cli.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.client.Change;
import io.pims.client.Event;
import io.pims.client.Listener;
import io.pims.client.Move;
import io.pims.client.PimsClient;
import io.pims.client.SeenObject;
import io.pims.client.Vector;
import io.pims.lab.cluster.TransportKind;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The promises of UDP, with a bad network in front of both the mover and the watcher. */
class UdpRelayTest extends GatewayFixture {
  private static final double RANGE = 50;
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final Random random = new Random(6);
  private final Steps steps = new Steps();
  private final RecordingListener moverHeard = new RecordingListener();

  /** For each object, its last position, state and heading as they were sent. */
  private final Map<String, Vector> positions = new LinkedHashMap<>();

  private final Map<String, String> states = new HashMap<>();
  private final Map<String, Vector> headings = new HashMap<>();
  private LossyRelay moverRelay;
  private LossyRelay watcherRelay;
  private PimsClient mover;
  private PimsClient watcher;
  private int step;

  @BeforeEach
  void connectThroughRelays() throws IOException {
    moverRelay = new LossyRelay(CLUSTER.url(0, TransportKind.UDP), 1);
    watcherRelay = new LossyRelay(CLUSTER.url(0, TransportKind.UDP), 2);
    mover = connect(moverRelay.url(), DEFAULTS, moverHeard);
    watcher = connect(watcherRelay.url(), DEFAULTS, steps);
  }

  @AfterEach
  void closeRelays() throws IOException {
    mover.close();
    watcher.close();
    moverRelay.close();
    watcherRelay.close();
    assertThat(steps.violations).isEmpty();
  }

  @Test
  void viewsComeRightByThemselvesAndNeverGoBack() {
    populate(80);
    for (int round = 0; round < 3; round++) {
      moveUntil(moverRelay.up, 100);
      moveUntil(watcherRelay.down, 100);
      await().atMost(TIMEOUT).untilAsserted(this::assertViewIsRight);
    }
    for (LossyRelay.Lane lane : List.of(moverRelay.up, watcherRelay.down)) {
      assertThat(List.of(lane.dropped, lane.doubled, lane.reordered)).allMatch(n -> n.get() > 10);
      assertThat(lane.longest.get()).isBetween(1000, 1200);
    }
    assertThat(moverHeard.take()).isEmpty();
  }

  @Test
  void aSyncCoversWhatWasLostBothWays() {
    populate(80);
    for (int round = 0; round < 30; round++) {
      moveUntil(watcherRelay.down, 2);
      mover.sync();
      watcher.sync();
      assertViewIsRight();
    }
    assertThat(List.of(moverRelay.up, watcherRelay.down)).allMatch(lane -> lane.dropped.get() > 0);
  }

  @Test
  void everythingArrivesWhereNoDatagramDoes() {
    populate(10);
    moveUntil(watcherRelay.down, 5);
    moverRelay.loss = 1;
    watcherRelay.loss = 1;
    for (int round = 0; round < 3; round++) {
      IntStream.range(0, 30).forEach(i -> moveAll());
      await().atMost(TIMEOUT).untilAsserted(this::assertViewIsRight);
    }
  }

  @Test
  void datagramsFollowAClientToItsNewPort() throws IOException {
    populate(10);
    moveUntil(watcherRelay.down, 5);
    watcherRelay.changePort();
    moveUntil(watcherRelay.down, 20);
    settle();
    assertViewIsRight();
  }

  @Test
  void theLastMoveOutlivesAHangUp() {
    populate(1);
    settle();
    moverRelay.loss = 1;
    String id = positions.keySet().iterator().next();
    mover.change(Change.of(id).withPersistent(true));
    positions.put(id, Vector.of(1, ++step * 1e-6));
    mover.move(id, positions.get(id));
    mover.disconnect();
    await().atMost(TIMEOUT).untilAsserted(this::assertViewIsRight);
  }

  @Test
  void aSweptPathLosesNoCornerAndKeepsItsOrder() {
    mover.register(at(0).withName("post").withSenses(Map.of("shot", 5)));
    String bullet =
        mover.register(at(50).withName("bullet").withEmits(Map.of("shot", 0)).withSwept(true));
    // Between any two corners that are not neighbours, the post is in the way.
    List<Vector> round =
        List.of(Vector.of(0, 50), Vector.of(-50, 0), Vector.of(0, -50), Vector.of(50, 0));
    for (int lap = 0; lap < 20; lap++) {
      round.forEach(corner -> mover.move(bullet, corner));
      round.forEach(corner -> mover.move(bullet, corner));
      mover.sync();
      assertThat(moverHeard.take()).isEmpty();
      mover.move(bullet, Vector.of(-50, 0));
      round.subList(2, 4).forEach(corner -> mover.move(bullet, corner));
      mover.sync();
      assertThat(moverHeard.take()).containsExactly("enter bullet", "leave bullet RANGE");
    }
    assertThat(moverRelay.up.dropped.get()).isGreaterThan(10);
  }

  @Test
  void aCommandComesAfterTheMovesBeforeItAndBeforeThoseAfterIt() {
    List<String> ears = watcher.register(List.of(at(0, 1), at(100, 1)));
    String mouth = mover.register(at(50, 0));
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      mover.move(mouth, Vector.of(100 * (i % 2), 0));
      mover.send(mouth, "presence", "word " + i);
      expected.add(ears.get(i % 2) + " word " + i);
    }
    mover.move(mouth, Vector.of(50, 0));
    mover.deregister(mouth);
    settle();
    assertThat(steps.events).isEqualTo(expected);
    assertThat(moverHeard.take()).noneMatch(line -> line.startsWith("error"));
    assertThat(moverRelay.up.dropped.get()).isPositive();
  }

  private void populate(int count) {
    watcher.register(
        List.of(at(0).withSenses(Map.of("k", RANGE)), at(0).withSenses(Map.of("k", RANGE / 2))));
    IntStream.range(0, count).forEach(i -> addObject());
  }

  private void addObject() {
    String id =
        mover.register(at(0).withEmits(Map.of("k", 0)).withState("0").withHeading(Vector.of(1, 0)));
    positions.put(id, Vector.of(0, 0));
    states.put(id, "0");
    headings.put(id, Vector.of(1, 0));
  }

  private void moveUntil(LossyRelay.Lane lane, int more) {
    int goal = lane.passed.get() + more;
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(4))
        .atMost(TIMEOUT)
        .until(
            () -> {
              moveAll();
              return lane.passed.get() >= goal;
            });
  }

  /**
   * Moves every object, with the step in each field. Now and then replaces an object, so that
   * handles are reused.
   */
  private void moveAll() {
    step++;
    List<Move> moves = new ArrayList<>();
    for (String id : List.copyOf(positions.keySet())) {
      double x = random.nextInt(20) == 0 ? random.nextDouble(1.5 * RANGE) : positions.get(id).x();
      positions.put(id, Vector.of(x, step * 1e-6));
      Move move = Move.to(id, positions.get(id));
      if (random.nextInt(30) == 0) {
        states.put(id, step + " ".repeat(random.nextInt(4) == 0 ? 900 : 0));
        move = move.withState(states.get(id));
      }
      if (random.nextInt(30) == 0) {
        headings.put(id, Vector.of(1, step));
        move = move.withHeading(headings.get(id));
      }
      moves.add(move);
    }
    mover.move(moves);
    if (step % 20 == 0) {
      String oldest = positions.keySet().iterator().next();
      positions.remove(oldest);
      mover.deregister(oldest);
      addObject();
    }
  }

  private void assertViewIsRight() {
    Map<String, List<Object>> expected = new HashMap<>();
    positions.forEach(
        (id, position) -> {
          if (Math.hypot(position.x(), position.y()) <= RANGE) {
            expected.put(id, List.of(position, states.get(id), headings.get(id)));
          }
        });
    Map<String, List<Object>> actual = new HashMap<>();
    watcher
        .view()
        .forEach(
            (id, seen) ->
                actual.put(
                    id, List.of(seen.position(), seen.stateText(), seen.heading().orElseThrow())));
    assertThat(actual).isEqualTo(expected);
  }

  /** Notes any part of an object that goes back to an earlier step. */
  private static final class Steps implements Listener {
    final List<String> violations = new CopyOnWriteArrayList<>();
    final List<String> events = new CopyOnWriteArrayList<>();
    private final Map<String, double[]> newest = new HashMap<>();

    @Override
    public void onEnter(String observer, SeenObject object) {
      note(object);
    }

    @Override
    public void onUpdate(SeenObject object) {
      note(object);
    }

    @Override
    public void onEvent(String observer, Event event) {
      events.add(observer + " " + event.text());
    }

    private void note(SeenObject object) {
      if (object.heading().isPresent()) {
        double[] now = {
          object.position().y(), Double.parseDouble(object.stateText()), object.heading().get().y()
        };
        double[] before = newest.put(object.id(), now);
        if (before != null && IntStream.range(0, 3).anyMatch(part -> now[part] < before[part])) {
          violations.add(Arrays.toString(before) + " then " + Arrays.toString(now));
        }
      }
    }
  }
}
