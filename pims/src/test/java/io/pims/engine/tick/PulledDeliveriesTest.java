package io.pims.engine.tick;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.fanout.Notice;
import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PulledDeliveriesTest {
  private static final Profile EYE = Profile.withoutAura().withSenses(Map.of("presence", 10.0));
  private static final Profile THING = Profile.withoutAura().withEmits(Map.of("presence", 0.0));

  private final Pipeline<PullingClient> pipeline = PullingClient.loneEngine();
  private final ObjectStore store = pipeline.store();
  private final PullingClient owner = new PullingClient(pipeline);
  private final PullingClient watcher = new PullingClient(pipeline);
  private long now;

  private void tick() {
    pipeline.tick(now += 20_000_000);
  }

  @Test
  void aHugeViewAddsLittleToTheBacklogAndArrivesAsItIsByThen() {
    watcher.add("eye", EYE, 0);
    int[] things = IntStream.range(0, 3000).map(i -> owner.add("t" + i, THING, 1)).toArray();
    Arrays.stream(things).forEach(thing -> store.setState(thing, State.of(new byte[1000])));
    tick();
    assertThat(watcher.queue.size()).isEqualTo(3000);
    assertThat(pipeline.fanOut().backlogBytes()).isLessThan(18_000);

    Arrays.stream(things).forEach(thing -> pipeline.move(thing, 2, 0, 0));
    tick();
    watcher.pull(3000);
    assertThat(watcher.held.values()).filteredOn(seen -> seen.x() == 2).hasSize(3000 - 15);
    watcher.pullAll();
    assertThat(watcher.held.values()).hasSize(3000).allMatch(seen -> seen.x() == 2);
  }

  @Test
  void aLateEnterDoesNotShowWhereTheObjectWentAfterItLeft() {
    watcher.add("eye", EYE, 0);
    int spy = owner.add("spy", THING, 5);
    tick();
    watcher.reconnect();
    pipeline.move(spy, 9000, 0, 0);
    tick();
    assertThat(pipeline.fanOut().backlogBytes()).isPositive();

    watcher.pullAll();
    assertThat(watcher.notices).hasSize(2);
    assertThat(((Notice.Enter) watcher.notices.get(0)).seen().x()).isEqualTo(5);
    assertThat(pipeline.fanOut().backlogBytes()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"3, 3", "9000, 5"})
  void theLastMoveInRangeComesBeforeTheRemovalEvenToAPacedView(double to, double lastSeenAt) {
    watcher.add(
        "eye", EYE.withPacing(new Pacing(Pacing.Policy.NONE, 0, 0, 180, Duration.ofHours(1))), 0);
    int arrow = owner.add("arrow", THING, 5);
    tick();
    watcher.pullAll();
    pipeline.move(arrow, to, 0, 0);
    pipeline.remove(arrow);
    tick();

    watcher.pull(watcher.queue.size() - 1);
    assertThat(watcher.held.get("arrow").x()).isEqualTo(lastSeenAt);
    watcher.pullAll();
    assertThat(watcher.pairs).isEmpty();
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void slowClientsGetAnOrderlyStreamAndEndWithTheViewsOfBruteForce(long seed) {
    Random random = new Random(seed);
    List<PullingClient> clients = List.of(owner, watcher, new PullingClient(pipeline));
    // With so low a limit, most of its enters wait as references.
    watcher.mostBytes = 64 * 200;
    watcher.reconnect();
    Map<String, PullingClient> owners = new HashMap<>();
    for (int step = 0; step < 6000; step++) {
      // Few ids, so that one often goes and comes back within a tick.
      String id = "o" + random.nextInt(step / 1000 % 2 == 0 ? 60 : 8);
      PullingClient client = clients.get(random.nextInt(clients.size()));
      if (store.find(id) == ObjectStore.NONE) {
        client.add(id, anyProfile(random), random.nextInt(200));
        owners.put(id, client);
      } else {
        disturb(store.find(id), random);
      }
      if (random.nextInt(8) == 0) {
        tick();
        client.pull(random.nextInt(300));
      }
      if (random.nextInt(500) == 0) {
        client.reconnect();
      }
      if (step % 200 == 199) {
        tick();
        clients.forEach(each -> checkExact(each, owners));
        assertThat(pipeline.fanOut().backlogBytes()).isZero();
      }
    }
    assertThat(watcher.notices)
        .hasAtLeastOneElementOfType(Notice.Event.class)
        .hasAtLeastOneElementOfType(Notice.Update.class);
  }

  private static Profile anyProfile(Random random) {
    return Profile.ofAura(random.nextInt(12)).withSwept(random.nextInt(4) == 0);
  }

  private void disturb(int handle, Random random) {
    switch (random.nextInt(10)) {
      case 0 -> pipeline.remove(handle);
      case 1 -> pipeline.change(handle, anyProfile(random));
      case 2 -> pipeline.send(handle, "presence", State.EMPTY, true);
      case 3 -> store.setState(handle, State.of(new byte[] {(byte) random.nextInt()}));
      case 4 -> pipeline.move(handle, random.nextInt(200), 0, 0);
      default -> pipeline.move(handle, store.x(handle) + random.nextInt(-5, 6), 0, 0);
    }
  }

  private void checkExact(PullingClient client, Map<String, PullingClient> owners) {
    client.pullAll();
    List<ObjectSample> all =
        owners.keySet().stream()
            .map(store::find)
            .filter(handle -> handle != ObjectStore.NONE)
            .map(store::sample)
            .toList();
    Set<List<String>> expected = new HashSet<>();
    for (ObjectSample observer : all) {
      for (ObjectSample seen : all) {
        if (owners.get(observer.id()).equals(client)
            && !observer.equals(seen)
            && Math.abs(observer.x() - seen.x())
                <= observer.profile().aura() + seen.profile().aura()) {
          expected.add(List.of(observer.id(), seen.id()));
          if (!owners.get(seen.id()).equals(client)) {
            assertThat(client.held.get(seen.id()).situation()).isEqualTo(seen.situation());
          }
        }
      }
    }
    assertThat(client.pairs).isEqualTo(expected);
    assertThat(client.view.pairCount()).isEqualTo(expected.size());
  }
}
