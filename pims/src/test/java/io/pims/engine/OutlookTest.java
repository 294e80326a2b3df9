package io.pims.engine;

import static io.pims.engine.VirtualCluster.MILLIS;
import static io.pims.engine.VirtualCluster.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlookTest {
  private static final Profile WALKER = Profile.ofAura(5).withMaxSpeed(10);

  @ParameterizedTest
  @CsvSource({
    "8, INTERACTION, 0, 0",
    "210, COLLISION_WINDOW, 8, 10",
    "1000, DISCOVERY, Infinity, Infinity"
  })
  void theTierAndTheAubvFollowTheDistance(double x, Outlook.Tier tier, double least, double most) {
    VirtualCluster cluster = new VirtualCluster(1);
    cluster.form(2);
    Engine engine = cluster.nodes.get(0).engine;
    Body mover = add(engine, "mover", x, 0);
    add(cluster.nodes.get(1).engine, "still", 0, 0);
    for (int step = 1; step <= 50; step++) {
      engine.move(mover, x, step % 2 * 0.1, 0);
      cluster.runFor(100 * MILLIS);
    }

    assertThat(engine.outlooks(mover))
        .singleElement()
        .satisfies(
            outlook -> {
              assertThat(outlook.peer()).isEqualTo(cluster.nodes.get(1).id);
              assertThat(outlook.tier()).isEqualTo(tier);
              assertThat(outlook.aubvSeconds()).isBetween(least, most);
            });
    assertThat(engine.isStreamed(mover)).isEqualTo(tier == Outlook.Tier.INTERACTION);
  }

  @Test
  void onlyOwnObjectsThatStillExistAreVisited() {
    VirtualCluster cluster = new VirtualCluster(1);
    cluster.form(2);
    Engine engine = cluster.nodes.get(0).engine;
    Body kept = add(engine, "kept", 0, 0);
    Body removed = add(engine, "removed", 0, 0);
    add(cluster.nodes.get(1).engine, "foreign", 0, 0);
    cluster.sync();
    engine.remove(removed);

    List<Body> visited = new ArrayList<>();
    engine.forEachOwn(visited::add);

    assertThat(visited).containsExactly(kept);
  }

  @Test
  void askingChangesNoByteBetweenEngines() {
    Set<Outlook.Tier> tiers = EnumSet.noneOf(Outlook.Tier.class);
    List<ByteBuffer> watched =
        messagesOfAWalk(
            engine ->
                engine.forEachOwn(
                    body -> engine.outlooks(body).forEach(outlook -> tiers.add(outlook.tier()))));

    assertThat(tiers).containsExactly(Outlook.Tier.values());
    assertThat(watched).isNotEmpty().isEqualTo(messagesOfAWalk(engine -> {}));
  }

  private static List<ByteBuffer> messagesOfAWalk(Consumer<Engine> afterTick) {
    VirtualCluster cluster = new VirtualCluster(2);
    cluster.form(2);
    cluster.afterTick = node -> afterTick.accept(node.engine);
    Random random = new Random(2);
    List<Body> bodies = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      bodies.add(
          add(
              cluster.nodes.get(i % 2).engine,
              "o" + i,
              i % 2 * 700 + random.nextDouble(900),
              random.nextDouble(50)));
    }
    List<ByteBuffer> messages = new ArrayList<>();
    for (long end = cluster.now + 12 * SECONDS; cluster.now < end; cluster.runFor(5 * MILLIS)) {
      int i = random.nextInt(bodies.size());
      Body body = bodies.get(i);
      cluster.nodes.get(i % 2).engine.move(body, body.x() + random.nextDouble(-4, 4), body.y(), 0);
      cluster.nodes.forEach(
          node -> node.inbox.forEach(message -> messages.add(ByteBuffer.wrap(message))));
    }
    return messages;
  }

  private static Body add(Engine engine, String id, double x, double y) {
    return new RecordingClient(engine).add(id, WALKER, x, y);
  }
}
