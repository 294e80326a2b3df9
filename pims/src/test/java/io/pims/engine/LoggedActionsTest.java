package io.pims.engine;

import static io.pims.engine.VirtualCluster.MILLIS;
import static io.pims.engine.VirtualCluster.SECONDS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.model.Vector;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Events and swept paths, whose order matters, with the two sides on one server and on two. */
@ParameterizedClass(name = "{0} servers")
@ValueSource(ints = {1, 2})
class LoggedActionsTest {
  private static final Profile PLAIN = Profile.ofAura(5);

  private final VirtualCluster cluster = new VirtualCluster(1);
  private final RecordingClient actor;
  private final RecordingClient witness;
  private final Engine engine;

  LoggedActionsTest(int servers) {
    cluster.form(servers);
    engine = cluster.nodes.get(0).engine;
    actor = new RecordingClient(engine);
    witness = new RecordingClient(cluster.nodes.get(servers - 1).engine);
    witness.add("w", PLAIN.withSenses(Map.of("radio", 0.0)), 0, 0);
    cluster.sync();
  }

  private void say(Body body, String kind, String text) {
    engine.send(body, kind, State.of(text.getBytes(UTF_8)), true);
  }

  @Test
  void anEventFollowsItsSendersEnterAndPrecedesItsRemovalWithinOneTick() {
    Body bomb = actor.add("bomb", PLAIN, 1, 0);
    say(bomb, "presence", "tick");
    say(bomb, "presence", "boom");
    engine.remove(bomb);
    cluster.sync();
    assertThat(witness.drain())
        .containsExactly("w+bomb", "w hears tick", "w hears boom", "w-bomb REMOVED");
  }

  @Test
  void anEventIsHeardFromWhereItWasSent() {
    Body crier = actor.add("crier", PLAIN, 500, 0);
    cluster.sync();
    say(crier, "presence", "too far");
    engine.move(crier, 1, 0, 0);
    say(crier, "presence", "near");
    engine.move(crier, 500, 0, 0);
    say(crier, "presence", "gone");
    cluster.sync();
    assertThat(witness.drain()).containsExactly("w+crier", "w hears near", "w-crier RANGE");
  }

  @Test
  void objectsThatTravelTogetherHearEachOtherHoweverManyStepsOneTickTakes() {
    Body crier = actor.add("crier", PLAIN, 1000, 0);
    Body mate = actor.add("mate", PLAIN, 1001, 0);
    for (int i = 0; i < 50; i++) {
      actor.add("far" + i, PLAIN, -1000 - 20 * i, 0);
    }
    cluster.sync();
    actor.drain();
    for (int step = 2; step <= 4; step++) {
      say(crier, "presence", "step " + step);
      engine.move(crier, 1000 * step, 0, 0);
      engine.move(mate, 1000 * step + 1, 0, 0);
    }
    assertThat(actor.log).as("only a tick calls a listener").isEmpty();
    cluster.sync();

    assertThat(actor.drain())
        .containsExactly("mate hears step 2", "mate hears step 3", "mate hears step 4");
  }

  @Test
  void aSweptPointAlwaysMeetsAZoneOfNoThickness() {
    witness.add("line", Profile.ofAura(0).withBox(new Vector(0, 50, 0)), 1000.1, 0);
    Body runner = actor.add("r", Profile.ofAura(0).withSwept(true), 990, 0);
    cluster.sync();
    for (int lap = 0; lap < 100; lap++) {
      double side = lap % 2 == 0 ? 1 : -1;
      engine.move(
          runner, 1000 + side * cluster.random.nextDouble(1, 9), cluster.random.nextDouble(9), 0);
    }
    cluster.sync();

    assertThat(witness.drain()).filteredOn("line+r"::equals).hasSize(100);
  }

  @Test
  void anEventReachesOnlyAsFarAsItsKind() {
    Body mast = actor.add("mast", PLAIN.withEmits(Map.of("radio", 2000.0)), 2000, 0);
    actor.add("deaf", PLAIN, 2001, 0);
    say(mast, "presence", "hum");
    say(mast, "radio", "news");
    say(mast, "smell", "nothing");
    cluster.sync();
    assertThat(witness.drain()).containsExactly("w+mast", "w hears news");
    assertThat(actor.drain())
        .filteredOn(line -> line.contains("hears"))
        .containsExactly("deaf hears hum");
  }

  @Test
  void eventsThatNobodyThereCanHearStayOffTheLink() {
    Body hermit = actor.add("hermit", PLAIN, 1e6, 0);
    cluster.runFor(15 * SECONDS);
    say(hermit, "presence", "anyone?");
    cluster.sync();
    assertThat(cluster.count(EngineCounter.PUM_RECORDS)).isZero();
  }

  @Test
  void aReliableEventArrivesOrItsSenderLeaves() {
    Body radio = actor.add("r", PLAIN, 1, 0);
    cluster.sync();
    witness.drain();
    cluster.lossRate = 1;
    say(radio, "presence", "first");
    cluster.runFor(30 * MILLIS);
    cluster.lossRate = 0;
    cluster.sync();
    say(radio, "presence", "second");
    cluster.sync();
    assertThat(witness.drain())
        .isEqualTo(
            cluster.nodes.size() == 1
                ? List.of("w hears first", "w hears second")
                : List.of("w-r LOST", "w+r", "w hears second"));
  }

  @Test
  void noSegmentIsOverwrittenHoweverManyWait() {
    Body shuttle = actor.add("s", PLAIN.withSwept(true), -50, 0);
    cluster.sync();
    for (int i = 0; i < 101; i++) {
      engine.move(shuttle, i % 2 == 0 ? 50 : -50, 0, 0);
    }
    cluster.sync();
    assertThat(witness.drain()).hasSize(202);
    assertThat(actor.drain()).hasSize(202);
  }

  @Test
  void aCornerInsideTheAuraIsOnePassAndGrazingCounts() {
    Body ball = actor.add("b", PLAIN.withSwept(true), -50, 10);
    cluster.sync();
    engine.move(ball, 50, 10, 0);
    cluster.sync();
    assertThat(witness.drain()).containsExactly("w+b", "w-b RANGE");
    engine.move(ball, 0, 1, 0);
    engine.move(ball, 0, 50, 0);
    cluster.sync();
    assertThat(witness.drain()).containsExactly("w+b", "w-b RANGE");
  }

  @Test
  void aPathBeforeATeleportOrARemovalStillCounts() {
    Body bullet = actor.add("b", PLAIN.withSwept(true), -50, 0);
    engine.move(bullet, 50, 0, 0);
    engine.teleport(bullet, -50, 0, 0);
    engine.move(bullet, 50, 0, 0);
    engine.remove(bullet);
    cluster.sync();
    assertThat(witness.drain()).containsExactly("w+b", "w-b RANGE", "w+b", "w-b RANGE");
  }

  @Test
  void twoSweptObjectsThatSwapPlacesMeet() {
    Body a = actor.add("a", PLAIN.withSwept(true), -50, 500);
    Body b = witness.add("b", PLAIN.withSwept(true), 50, 500);
    cluster.sync();
    engine.move(a, 50, 500, 0);
    witness.engine.move(b, -50, 500, 0);
    cluster.sync();
    cluster.sync();
    assertThat(actor.log).contains("a+b").hasSameSizeAs(witness.log);
    assertThat(actor.seenBy("a")).isEmpty();
  }
}
