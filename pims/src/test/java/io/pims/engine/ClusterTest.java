package io.pims.engine;

import static io.pims.engine.VirtualCluster.MILLIS;
import static io.pims.engine.VirtualCluster.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Particular things between engines; {@link SimulationTest} has the general ones. */
class ClusterTest {
  private static final Profile WALKER = Profile.ofAura(5).withMaxSpeed(10);

  private final VirtualCluster cluster = new VirtualCluster(1);
  private RecordingClient east;
  private RecordingClient west;

  @BeforeEach
  void form() {
    cluster.form(2);
    east = new RecordingClient(cluster.nodes.get(0).engine);
    west = new RecordingClient(cluster.nodes.get(1).engine);
  }

  /** Publishes ten times a second along the x axis. */
  private void walk(RecordingClient client, Body body, double speed, double seconds) {
    for (int step = 0; step < seconds * 10; step++) {
      cluster.runFor(100 * MILLIS);
      client.engine.move(body, body.x() + speed / 10, body.y(), 0);
    }
  }

  private long sentByEast(EngineCounter counter, Runnable during) {
    long before = east.engine.count(counter);
    during.run();
    return east.engine.count(counter) - before;
  }

  @Test
  void anApproachClimbsThroughTheThreeTiers() {
    Body a = east.add("a", WALKER, 0, 0);
    west.add("b", WALKER, 1210, 0);
    walk(east, a, 10, 1);
    // The PAIs have radii of 205, so they first touch at x = 800.
    long admin = east.engine.count(EngineCounter.ADMIN_APUM_RECORDS);
    assertThat(sentByEast(EngineCounter.LOCAL_APUM_RECORDS, () -> walk(east, a, 10, 70))).isZero();
    assertThat(east.engine.count(EngineCounter.ADMIN_APUM_RECORDS) - admin).isEqualTo(7);
    walk(east, a, 10, 42);
    // It dawdles, so the ball that the peer knows keeps running ahead of it.
    assertThat(sentByEast(EngineCounter.LOCAL_APUM_RECORDS, () -> walk(east, a, 1, 40)))
        .isBetween(3L, 40L);
    assertThat(east.engine.count(EngineCounter.PUM_RECORDS)).isZero();
    walk(east, a, 10, 3);
    assertThat(sentByEast(EngineCounter.PUM_RECORDS, () -> walk(east, a, 10, 1))).isEqualTo(10);
    assertThat(west.drain()).containsExactly("b+a");
  }

  @Test
  void oneOverlapSubscribesToOneObject() {
    Body near = east.add("near", WALKER, 0, 0);
    Body far = east.add("far", WALKER, 0, 1e6);
    west.add("b", Profile.ofAura(500), 0, 0);
    cluster.sync();
    cluster.afterTick = node -> east.engine.move(far, cluster.now / 1e9, 1e6, 0);
    assertThat(sentByEast(EngineCounter.PUM_RECORDS, () -> walk(east, near, 10, 5)))
        .isBetween(49L, 50L);
  }

  @Test
  void aFarObjectThatOnlyChangesStateSendsNothingUntilSomeoneComes() {
    Body door = east.add("door", WALKER, 0, 0);
    Body b = west.add("b", WALKER, 1e6, 0);
    for (byte i = 0; i < 100; i++) {
      cluster.runFor(200 * MILLIS);
      east.engine.setState(door, State.of(new byte[] {i}));
    }
    assertThat(east.engine.count(EngineCounter.PUM_RECORDS)).isZero();
    west.engine.move(b, 1, 0, 0);
    cluster.sync();
    assertThat(west.held.get("door").state()).isEqualTo(State.of(new byte[] {99}));
  }

  @Test
  void aRadioMastIsStreamedToItsListenersButTheyAreNotStreamedBack() {
    Body listener = east.add("listener", WALKER.withSenses(Map.of("radio", 0.0)), 1000, 0);
    west.add("mast", WALKER.withEmits(Map.of("radio", 2000.0)), 0, 0);
    walk(east, listener, 10, 20);
    assertThat(east.drain()).containsExactly("listener+mast");
    assertThat(east.engine.count(EngineCounter.PUM_RECORDS)).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 6, 8, 5",
    "1e15, -1e15, 999999999999994, -999999999999992, 5",
    "0.1, 0, 0.1, 0, 0"
  })
  void touchingCountsEvenWhenNeitherMayMove(
      double ax, double ay, double bx, double by, double aura) {
    Profile fixed = Profile.ofAura(aura).withMaxSpeed(0);
    Body a = east.add("a", fixed, -500, 0);
    Body b = west.add("b", fixed, 500, 0);
    cluster.sync();
    east.engine.move(a, ax, ay, 0);
    cluster.sync();
    west.engine.move(b, bx, by, 0);
    cluster.sync();
    assertThat(east.drain()).containsExactly("a+b");
    assertThat(west.drain()).containsExactly("b+a");
  }

  @Test
  void teleportingBesideAnObjectAsItGoesDormantDoesNotFlicker() {
    Body a = east.add("a", WALKER, 0, 0);
    Body b = west.add("b", WALKER, 1000, 0);
    cluster.minDelay = 100 * MILLIS;
    cluster.maxDelay = 100 * MILLIS;
    cluster.sync();
    west.engine.move(b, 1000.1, 0, 0);
    east.engine.move(a, 1001, 0, 0);
    cluster.runFor(2 * SECONDS);
    assertThat(west.engine.count(EngineCounter.LOCAL_APUM_RECORDS))
        .as("b went dormant")
        .isPositive();
    assertThat(east.drain()).containsExactly("a+b");
    assertThat(west.drain()).containsExactly("b+a");
  }

  @Test
  void aLateServerGetsASnapshotThatTakesSeveralTicks() {
    for (int i = 0; i < 5000; i++) {
      east.add("o" + i, WALKER, 100.0 * i, 0);
    }
    cluster.runFor(SECONDS);
    RecordingClient late = new RecordingClient(cluster.start().engine);
    late.add("late", WALKER, 499_900, 0);
    cluster.awaitFormed();
    assertThat(late.drain()).containsExactly("late+o4999");
    assertThat(late.engine.knownObjects()).isEqualTo(5001);
  }

  @Test
  void aDeadServersObjectsAreLostWithinFiveSecondsAndASyncStopsWaitingForIt() {
    east.add("a", WALKER, 0, 0);
    west.add("b", WALKER, 1, 0);
    cluster.sync();
    cluster.kill(cluster.nodes.get(1));
    long killedAt = cluster.now;
    cluster.sync();
    assertThat(cluster.now - killedAt).isBetween(SECONDS, 4 * SECONDS);
    assertThat(east.drain()).containsExactly("a+b", "a-b LOST");
    assertThat(east.engine.peers()).isZero();
  }

  @Test
  void aGoodbyeNeedsNoTimeout() {
    east.add("a", WALKER, 0, 0);
    west.add("b", WALKER, 1, 0);
    cluster.sync();
    west.engine.sayGoodbye();
    cluster.kill(cluster.nodes.get(1));
    cluster.runFor(50 * MILLIS);
    assertThat(east.drain()).containsExactly("a+b", "a-b LOST");
  }

  @Test
  void aLostMessageIsRepairedWithoutFlickerAndARemovalInItIsNotMissed() {
    east.add("a", WALKER, 0, 0);
    Body stays = west.add("stays", WALKER, 1, 0);
    Body goes = west.add("goes", WALKER, 2, 0);
    cluster.sync();
    east.drain();
    cluster.lossRate = 1;
    west.engine.remove(goes);
    west.engine.move(stays, 1.5, 0, 0);
    cluster.runFor(30 * MILLIS);
    cluster.lossRate = 0;
    cluster.sync();
    east.takeUpdates();
    assertThat(east.engine.count(EngineCounter.LINK_GAPS)).isEqualTo(1);
    assertThat(east.drain()).containsExactly("a-goes REMOVED");
    assertThat(east.held).containsEntry("stays", Situation.at(1.5, 0, 0));
  }

  @Test
  void theHigherEpochTakesAnObjectOverAndItsWatchersSeeOnlyAMove() {
    RecordingClient heir = new RecordingClient(cluster.start().engine);
    cluster.awaitFormed();
    east.add("a", WALKER, 0, 0);
    west.add("b", WALKER, 1, 0);
    cluster.sync();
    east.drain();
    heir.engine.add(heir.viewer, "b", 2, WALKER, Situation.at(2, 0, 0));
    cluster.sync();
    cluster.sync();
    east.takeUpdates();
    assertThat(east.drain()).isEmpty();
    assertThat(east.held).containsEntry("b", Situation.at(2, 0, 0));
    assertThat(west.drain()).containsExactly("b+a", "b superseded", "b-a LOST");
    assertThat(heir.drain()).containsExactly("b+a");
    assertThat(west.engine.ownObjects()).isZero();
  }

  @Test
  void garbledMessagesAreCountedAndNeverThrow() {
    List<byte[]> real = new ArrayList<>();
    VirtualCluster.Node receiver = cluster.nodes.get(0);
    west.add("b", WALKER.withName("name").withEmits(Map.of("radio", 1.0)), 1, 0);
    cluster.runUntil(
        () -> real.addAll(receiver.inbox) && real.stream().anyMatch(m -> m.length > 100));
    byte[] whole = real.get(real.size() - 1);
    receiver.inbox.clear();
    for (int length = 0; length < 20; length++) {
      receiver.inbox.add(Arrays.copyOf(whole, length));
    }
    receiver.inbox.add(Arrays.copyOf(whole, whole.length - 1));
    east.add("a", WALKER, 0, 0);
    cluster.runFor(SECONDS);
    assertThat(east.engine.count(EngineCounter.MALFORMED_MESSAGES)).isEqualTo(21);
    assertThat(east.drain()).containsExactly("a+b");
  }
}
