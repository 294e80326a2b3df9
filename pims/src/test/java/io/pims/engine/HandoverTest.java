package io.pims.engine;

import static io.pims.engine.VirtualCluster.MILLIS;
import static io.pims.engine.VirtualCluster.SECONDS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An object goes from server to server while its neighbours, on every server, talk to it. */
class HandoverTest {
  private static final Profile PLAIN = Profile.ofAura(5);
  private static final int HANDOVERS = 8;

  private VirtualCluster cluster;
  private final List<RecordingClient> neighbours = new ArrayList<>();
  private final List<String> heard = new ArrayList<>();
  private final Map<String, Integer> said = new HashMap<>();
  private boolean talking = true;
  private RecordingClient home;
  private Body traveller;

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("pims.seeds", 20));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void noEventIsLostOrDoubledAndNoNeighbourSeesItLeave(long seed) {
    travel(seed, true);
    said.forEach(
        (id, count) ->
            assertThat(heard.stream().filter(line -> line.startsWith("t hears " + id + " ")))
                .containsExactlyElementsOf(
                    IntStream.rangeClosed(1, count)
                        .mapToObj(n -> "t hears " + id + " " + n)
                        .toList()));
    for (RecordingClient neighbour : neighbours) {
      assertThat(neighbour.log).filteredOn(line -> line.matches("n.[+-]t.*")).hasSize(1);
      assertThat(neighbour.log)
          .filteredOn(line -> line.endsWith("hears farewell"))
          .hasSize(HANDOVERS);
    }
  }

  @Test
  void withoutTheOfferEventsAreLost() {
    travel(3, false);
    assertThat(heard.stream().filter(line -> line.contains("hears")).count())
        .isLessThan(said.values().stream().mapToLong(count -> count).sum());
  }

  @Test
  void aServerThatDiesDuringAHandoverDoesNotHoldItUp() {
    cluster = new VirtualCluster(1);
    cluster.form(3);
    home = new RecordingClient(cluster.nodes.get(0).engine);
    home.engine.offer(home.add("t", PLAIN, 0, 0));
    cluster.sync();
    cluster.kill(cluster.nodes.get(2));
    RecordingClient heir = new RecordingClient(cluster.nodes.get(1).engine);
    heir.engine.add(heir.viewer, "t", 2, PLAIN, Situation.at(0, 0, 0));
    cluster.runFor(SECONDS);
    assertThat(home.log).isEmpty();
    cluster.runFor(SECONDS);
    assertThat(home.log).containsExactly("t superseded");
    assertThat(home.engine.knownObjects()).isEqualTo(1);
  }

  private void travel(long seed, boolean offers) {
    cluster = new VirtualCluster(seed);
    cluster.maxDelay = cluster.random.nextLong(2, 150) * MILLIS;
    cluster.form(2 + (int) (seed % 4));
    home = new RecordingClient(cluster.nodes.get(0).engine);
    traveller = home.add("t", PLAIN.withSenses(Map.of("radio", 0.0)), 0, 0);
    for (VirtualCluster.Node node : cluster.nodes) {
      RecordingClient neighbour = new RecordingClient(node.engine);
      Body body =
          neighbour.add("n" + neighbours.size(), PLAIN.withEmits(Map.of("radio", 50.0)), 1, 0);
      neighbours.add(neighbour);
      cluster.sync();
      // Only the traveller senses radio, so these events go to no server that it isn't on.
      talk(neighbour.engine, body);
    }
    for (int i = 0; i < HANDOVERS; i++) {
      cluster.runFor(cluster.random.nextLong(SECONDS));
      handOver(offers);
    }
    talking = false;
    cluster.sync();
    heard.addAll(home.drain());
  }

  private void talk(Engine engine, Body body) {
    if (talking) {
      String text = body.id() + " " + said.merge(body.id(), 1, Integer::sum);
      engine.send(body, "radio", State.of(text.getBytes(UTF_8)), true);
      cluster.after(cluster.random.nextLong(15 * MILLIS), () -> talk(engine, body));
    }
  }

  private void handOver(boolean offers) {
    RecordingClient old = home;
    old.engine.send(traveller, "presence", State.of("farewell".getBytes(UTF_8)), true);
    if (offers) {
      old.engine.offer(traveller);
    }
    sync(old.engine);
    List<Engine> others =
        cluster.nodes.stream()
            .map(node -> node.engine)
            .filter(engine -> !engine.equals(old.engine))
            .toList();
    home = new RecordingClient(others.get(cluster.random.nextInt(others.size())));
    traveller =
        home.engine.add(
            home.viewer, "t", traveller.epoch() + 1, traveller.profile(), traveller.situation());
    cluster.runUntil(() -> old.log.contains("t superseded"));
    heard.addAll(old.drain());
    sync(home.engine);
    assertThat(home.seenBy("t")).hasSameSizeAs(neighbours);
  }

  private void sync(Engine engine) {
    long ticket = engine.requestSync();
    cluster.runUntil(() -> engine.syncedUpTo() >= ticket);
  }
}
