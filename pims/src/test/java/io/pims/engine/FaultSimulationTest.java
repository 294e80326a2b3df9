package io.pims.engine;

import static io.pims.engine.VirtualCluster.MILLIS;
import static io.pims.engine.VirtualCluster.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Injects faults, heals them, and demands exact views again. {@code -Dpims.seeds=N} runs N seeds,
 * and {@code -Dpims.seed=S} only that one.
 */
class FaultSimulationTest {
  private enum Fault {
    LOST_MESSAGES,
    PARTITION,
    ONE_WAY_LINK,
    PAUSE,
    CRASH,
    RESTART,
    TAKEOVER_IN_A_PARTITION
  }

  private VirtualCluster cluster;
  private SimulatedWorld world;

  static LongStream seeds() {
    Long only = Long.getLong("pims.seed");
    return only != null
        ? LongStream.of(only)
        : LongStream.rangeClosed(1, Long.getLong("pims.seeds", 200));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void viewsAreExactAgainAfterHealing(long seed) {
    try {
      play(seed);
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("failed; repeat it with -Dpims.seed=" + seed, e);
    }
  }

  private void play(long seed) {
    cluster = new VirtualCluster(seed);
    cluster.maxDelay = cluster.random.nextLong(1, 100) * MILLIS;
    cluster.form(2 + (int) (seed % 3));
    world = new SimulatedWorld(cluster);
    world.side = 500;
    world.disturbanceRate = 0.03;
    world.profiles = world::richProfile;
    world.populate(30);
    for (int round = 0; round < 3; round++) {
      inject(Fault.values()[cluster.random.nextInt(Fault.values().length)]);
      cluster.runFor(cluster.random.nextLong(3 * SECONDS));
    }
    cluster.runFor(6 * SECONDS);
    assertThat(cluster.nodes).allMatch(node -> node.engine.peers() == cluster.nodes.size() - 1);

    world.checkEveryTick();
    cluster.runFor(SECONDS);
    world.frozen = true;
    cluster.sync();
    cluster.nodes.forEach(world::checkExact);
    assertThat(cluster.nodes.stream().mapToLong(node -> node.engine.ownObjects()).sum())
        .as("one owner for each object")
        .isEqualTo(world.living());
    assertThat(cluster.nodes).allMatch(node -> node.engine.knownObjects() == world.living());
  }

  private void inject(Fault fault) {
    VirtualCluster.Node victim = cluster.nodes.get(cluster.random.nextInt(cluster.nodes.size()));
    VirtualCluster.Node other = cluster.nodes.get(cluster.nodes.get(0).equals(victim) ? 1 : 0);
    long lostBefore = cluster.messagesLost;
    switch (fault) {
      case LOST_MESSAGES -> cluster.lossRate = 0.1;
      case PARTITION -> cluster.cut = (from, to) -> from.equals(victim) || to.equals(victim);
      case ONE_WAY_LINK -> cluster.cut = (from, to) -> from.equals(victim) && to.equals(other);
      case PAUSE -> victim.paused = true;
      case CRASH -> {
        world.kill(victim);
        cluster.start();
        world.populate(10);
      }
      case RESTART -> {
        cluster.kill(victim);
        world.moveAll(victim, cluster.start());
      }
      case TAKEOVER_IN_A_PARTITION -> {
        cluster.cut = (from, to) -> from.equals(victim) || to.equals(victim);
        world.moveAll(victim, other);
      }
    }
    cluster.runFor(SECONDS + cluster.random.nextLong(6 * SECONDS));
    if (cluster.lossRate > 0 || cluster.cut.test(victim, other)) {
      cluster.runUntil(() -> cluster.messagesLost > lostBefore);
    }
    cluster.lossRate = 0;
    cluster.cut = (from, to) -> false;
    victim.paused = false;
    if (fault == Fault.TAKEOVER_IN_A_PARTITION) {
      cluster.runUntil(
          () ->
              world.actors.values().stream()
                  .allMatch(
                      actor ->
                          actor.node.equals(victim) || victim.engine.ownObject(actor.id) == null));
    }
  }
}
