package io.pims.engine;

import static io.pims.engine.VirtualCluster.MILLIS;
import static io.pims.engine.VirtualCluster.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.predict.PeerClock;
import io.pims.predict.Predictor;
import io.pims.predict.Promise;
import io.pims.predict.Timing;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole clusters from a seed. {@code -Dpims.seeds=N} runs more of them. */
class SimulationTest {
  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("pims.seeds", 6));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void predictionAloneKeepsViewsWithinTheLinkDelay(long seed) {
    SimulatedWorld world = world(seed, Predictor::new);
    world.disturbanceRate = 0.03;
    run(world);
    assertThat(world.enters).isGreaterThan(100);
    assertThat(world.cluster.count(EngineCounter.BROKEN_PROMISES)).isPositive();
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void soItDoesWithKindsBoxesAndMargins(long seed) {
    SimulatedWorld world = world(seed, Predictor::new);
    world.disturbanceRate = 0.03;
    world.profiles = world::richProfile;
    run(world);
    assertThat(world.enters).isGreaterThan(100);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void honestObjectsAtTopSpeedBreakNoPromiseAndCostFarLessThanFlooding(long seed) {
    SimulatedWorld world = world(seed, Predictor::new);
    world.side = 4000;
    run(world);
    VirtualCluster cluster = world.cluster;
    assertThat(cluster.count(EngineCounter.BROKEN_PROMISES)).isZero();
    assertThat(cluster.count(EngineCounter.PUM_RECORDS)).isPositive();
    assertThat(cluster.count(EngineCounter.LOCAL_APUM_RECORDS)).isPositive();
    // Over 40 seeds the share of flooding is 0.16 on average, and 0.28 at most.
    assertThat(cluster.records()).isLessThan(world.moves * (cluster.nodes.size() - 1) / 3);
  }

  @Test
  void withoutPredictionInteractionsAreMissed() {
    SimulatedWorld world = world(1, LooksOnlyEachTa::new);
    assertThatThrownBy(() -> run(world))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("missed");
  }

  @Test
  void withoutTheOwnersPromiseTeleportsAreMissed() {
    SimulatedWorld world = world(1, KeepsNoPromise::new);
    world.disturbanceRate = 0.1;
    assertThatThrownBy(() -> run(world))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("missed");
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void oneSyncMakesAViewExactHoweverUnevenTheLinks(long seed) {
    SimulatedWorld world = world(seed, Predictor::new);
    VirtualCluster cluster = world.cluster;
    cluster.minDelay = MILLIS;
    world.disturbanceRate = 0.05;
    world.profiles = world::richProfile;
    world.populate(90);
    for (int round = 0; round < 25; round++) {
      cluster.maxDelay = cluster.random.nextBoolean() ? MILLIS : 1200 * MILLIS;
      world.frozen = false;
      cluster.runFor(cluster.random.nextLong(2 * SECONDS));
      world.frozen = true;
      cluster.maxDelay = MILLIS;
      VirtualCluster.Node node = cluster.nodes.get(round % cluster.nodes.size());
      long ticket = node.engine.requestSync();
      cluster.runUntil(() -> node.engine.syncedUpTo() >= ticket);
      world.checkExact(node);
    }
  }

  @Test
  void aSeedReplaysExactly() {
    long[] records = new long[2];
    for (int i = 0; i < records.length; i++) {
      SimulatedWorld world = world(7, Predictor::new);
      world.disturbanceRate = 0.1;
      world.populate(100);
      world.cluster.runFor(10 * SECONDS);
      records[i] = world.cluster.records();
    }
    assertThat(records[0]).isPositive().isEqualTo(records[1]);
  }

  private static SimulatedWorld world(
      long seed, BiFunction<Timing, PeerClock, Predictor> predictors) {
    VirtualCluster cluster = new VirtualCluster(seed);
    cluster.predictors = predictors;
    cluster.minDelay = cluster.random.nextLong(1, 80) * MILLIS;
    cluster.maxDelay = cluster.minDelay + cluster.random.nextLong(30) * MILLIS;
    cluster.form(2 + (int) (seed % 4));
    return new SimulatedWorld(cluster);
  }

  private static void run(SimulatedWorld world) {
    world.checkEveryTick();
    world.populate(100);
    world.cluster.runFor(25 * SECONDS);
  }

  /** Prediction switched off: a dormant object is looked at only when discovery comes round. */
  private static final class LooksOnlyEachTa extends Predictor {
    private final Timing timing;
    private boolean looking;

    LooksOnlyEachTa(Timing timing, PeerClock clock) {
      super(timing, clock);
      this.timing = timing;
    }

    @Override
    public void advance(double now) {
      super.advance(now);
      looking = now % timing.ta() < 2 * timing.tick();
    }

    @Override
    public Promise nextDue() {
      return looking ? super.nextDue() : null;
    }
  }

  private static final class KeepsNoPromise extends Predictor {
    KeepsNoPromise(Timing timing, PeerClock clock) {
      super(timing, clock);
    }

    @Override
    public boolean mustReportMove(Promise promise) {
      return promise.isLive();
    }
  }
}
