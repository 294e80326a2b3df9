package io.pims.engine;

import static io.pims.engine.VirtualCluster.MILLIS;
import static io.pims.engine.VirtualCluster.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Swept paths on whole clusters from a seed, against brute force. */
class SweptSimulationTest {
  static LongStream seeds() {
    return SimulationTest.seeds();
  }

  /** One move at a time, so that every enter has one right answer. */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void eachMoveGivesExactlyTheEntersOfItsPath(long seed) {
    VirtualCluster cluster = new VirtualCluster(seed);
    cluster.maxDelay = 30 * MILLIS;
    cluster.form(1 + (int) (seed % 4));
    Random random = cluster.random;
    SimulatedWorld world = new SimulatedWorld(cluster);
    world.side = 600;
    world.frozen = true;
    world.profiles = () -> world.richProfile().withMargin(0).withSwept(random.nextBoolean());
    world.populate(40);
    List<Actor> actors = List.copyOf(world.actors.values());
    int passes = 0;
    for (int step = 0; step < 300; step++) {
      cluster.sync();
      actors.forEach(actor -> actor.client.drain());
      Actor mover = actors.get(random.nextInt(actors.size()));
      Actor.Version before = mover.latest();
      Vector to = new Vector(random.nextDouble(-300, 300), random.nextDouble(-300, 300), 10);
      boolean teleports = random.nextInt(5) == 0;
      if (teleports) {
        mover.node.engine.teleport(mover.body, to.x(), to.y(), to.z());
      } else {
        mover.node.engine.move(mover.body, to.x(), to.y(), to.z());
      }
      mover.history.add(
          new Actor.Version(cluster.now, before.profile(), new Situation(to, null, State.EMPTY)));
      cluster.sync();

      boolean swept = before.profile().swept() && !teleports;
      List<String> expected = new ArrayList<>();
      for (Actor other : actors) {
        for (boolean moverLooks : List.of(true, false)) {
          Actor observer = moverLooks ? mover : other;
          Actor seen = moverLooks ? other : mover;
          boolean saw =
              BruteForce.sees(
                  moverLooks ? before : other.latest(),
                  moverLooks ? other.latest() : before,
                  false);
          boolean sees = BruteForce.sees(observer.latest(), seen.latest(), false);
          boolean passed =
              swept
                  && !saw
                  && !sees
                  && BruteForce.seesOnTheWay(
                      observer.latest(),
                      seen.latest(),
                      moverLooks,
                      before.situation().position(),
                      to);
          if (!other.equals(mover) && (passed || (sees && !saw))) {
            expected.add(observer.id + "+" + seen.id);
            passes += passed ? 1 : 0;
          }
        }
      }
      assertThat(
              actors.stream()
                  .flatMap(actor -> actor.client.drain().stream())
                  .filter(line -> line.contains("+")))
          .as("step %d", step)
          .containsExactlyInAnyOrderElementsOf(expected);
      cluster.nodes.forEach(world::checkExact);
    }
    assertThat(passes).isGreaterThan(100);
  }

  /** No sync: the targets move, and are wherever they were within a link's delay of the shot. */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void bulletsMeetWhatTheyCrossAndBothSidesAgree(long seed) {
    VirtualCluster cluster = new VirtualCluster(seed);
    cluster.minDelay = 10 * MILLIS;
    cluster.maxDelay = 30 * MILLIS;
    cluster.form(3);
    SimulatedWorld world = new SimulatedWorld(cluster);
    world.populate(80);
    cluster.runFor(2 * SECONDS);
    RecordingClient gun = new RecordingClient(cluster.nodes.get(0).engine);
    Profile profile = Profile.ofAura(1).withMaxSpeed(5000).withSwept(true);
    long delay = cluster.maxDelay + 2 * cluster.tickNanos();
    int hits = 0;
    for (int shot = 0; shot < 15; shot++) {
      String id = "bullet" + shot;
      double y = cluster.random.nextDouble(-700, 700);
      Body bullet = gun.add(id, profile, -1000, y);
      cluster.runFor(300 * MILLIS);
      long firedAt = cluster.now;
      for (int x = -500; x <= 1000; x += 500) {
        gun.engine.move(bullet, x, y, 0);
        cluster.runFor(100 * MILLIS);
      }
      cluster.runFor(2 * delay);
      gun.engine.remove(bullet);
      Actor.Version flying = new Actor.Version(0, profile, null);
      Predicate<Actor.Version> crossed =
          target ->
              BruteForce.seesOnTheWay(
                  flying, target, true, new Vector(-1000, y, 0), new Vector(1000, y, 0));
      for (Actor target : world.actors.values()) {
        boolean met = gun.log.contains(id + "+" + target.id);
        assertThat(target.anySince(firedAt - delay, version -> crossed.test(version) == met))
            .as("%s and %s", id, target.id)
            .isTrue();
        assertThat(target.client.log.contains(target.id + "+" + id))
            .as("%s agrees on %s", target.id, id)
            .isEqualTo(met);
        hits += met ? 1 : 0;
      }
    }
    assertThat(hits).isGreaterThan(10);
  }
}
