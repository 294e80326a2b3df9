package io.pims.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacingTest {
  private static final long TICK_MILLIS = 10;

  private final Engine engine = Engine.alone();
  private final RecordingClient player = new RecordingClient(engine);
  private final RecordingClient crowd = new RecordingClient(engine);
  private long millis;

  private static Profile viewing(Pacing.Policy policy) {
    return Profile.ofAura(500).withPacing(new Pacing(policy, 120, 40, 180, Duration.ofMillis(100)));
  }

  private Body observer(String id, Profile profile) {
    Body observer = player.add(id, profile, 0, 0);
    engine.setHeading(observer, new Vector(1, 0, 0));
    return observer;
  }

  private void tick() {
    engine.tick(millis * 1_000_000);
    millis += TICK_MILLIS;
  }

  /** Changes each body at every tick, without moving it. */
  private void fidget(int ticks, List<Body> bodies, Runnable take) {
    for (int i = 0; i < ticks; i++) {
      bodies.forEach(
          body -> engine.setState(body, State.of(Long.toString(millis).getBytes(UTF_8))));
      tick();
      take.run();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, -400, 0, 0, 40",
    "CIRCLE, -120, 0, 0, 40",
    "CIRCLE, 121, 0, 0, 0",
    "ATTENUATED, 0, -60, 0, 20",
    "ATTENUATED, 90, 0, 0, 10",
    "FOV, 0, 100, 0, 40",
    "FOV, -1, 10, 0, 0",
    "FOV, 1, 0, 100, 40",
    "FOV, -1, 0, 100, 0",
    "A3, -40, 0, 0, 40",
    "A3, -41, 0, 0, 0",
    "A3, 80, 0, 0, 20",
    "A3, 60, 0, 80, 10",
    "A3, 120, 0, 0, 0"
  })
  void updatesComeAtTheIntervalOverTheRelevance(
      Pacing.Policy policy, double x, double y, double z, int inFourSeconds) {
    observer("o", viewing(policy));
    Body seen = engine.add(crowd.viewer, "x", 1, Profile.ofAura(0), Situation.at(x, y, z));
    tick();
    assertThat(player.drain()).as("pacing never delays an enter").containsExactly("o+x");
    fidget(400, List.of(seen), player::takeUpdates);
    assertThat(player.updates).isEqualTo(inFourSeconds);
    assertThat(engine.count(EngineCounter.UPDATES_DROPPED)).isZero();
  }

  @Test
  void turningRoundRefreshesAtOnceAndEventsAndLeavesNeverWait() {
    Body observer = observer("o", viewing(Pacing.Policy.A3));
    Body behind = crowd.add("x", Profile.ofAura(0), -60, 0);
    tick();
    engine.move(behind, -70, 0, 0);
    engine.send(behind, "presence", State.of("boo".getBytes(UTF_8)), true);
    fidget(100, List.of(), player::takeUpdates);
    assertThat(player.updates).isZero();
    engine.setHeading(observer, new Vector(-1, 0, 0));
    fidget(1, List.of(), player::takeUpdates);
    assertThat(player.held.get("x").position().x()).isEqualTo(-70);
    engine.move(behind, -900, 0, 0);
    tick();
    assertThat(player.drain()).containsExactly("o+x", "o hears boo", "o-x RANGE");
  }

  @Test
  void theMoveThatTakesAnObjectOutOfTheFieldIsSentAndNoLaterOne() {
    observer("o", viewing(Pacing.Policy.FOV));
    Body walker = crowd.add("x", Profile.ofAura(0), 10, 0);
    tick();
    for (int x = -10; x >= -30; x -= 10) {
      engine.move(walker, x, 0, 0);
      fidget(50, List.of(), player::takeUpdates);
    }

    assertThat(player.updates).isEqualTo(1);
    assertThat(player.held.get("x").position().x()).isEqualTo(-10);
  }

  @Test
  void anObjectThatStopsIsNotLeftAtAStalePlace() {
    observer("o", viewing(Pacing.Policy.ATTENUATED));
    Body walker = crowd.add("x", Profile.ofAura(0), 100, 0);
    tick();
    engine.move(walker, 108, 0, 0);
    fidget(99, List.of(), player::takeUpdates);
    assertThat(player.updates).isZero();
    fidget(1, List.of(), player::takeUpdates);
    assertThat(player.held.get("x").position().x()).isEqualTo(108);
  }

  @Test
  void theKeenestObserverOfAClientCounts() {
    observer("o", viewing(Pacing.Policy.FOV));
    List<Body> behind = List.of(crowd.add("x", Profile.ofAura(0), -60, 0));
    tick();
    fidget(100, behind, player::takeUpdates);
    Body keen = observer("keen", viewing(Pacing.Policy.CIRCLE));
    fidget(100, behind, player::takeUpdates);
    assertThat(player.updates).isEqualTo(10);
    engine.change(keen, Profile.ofAura(500));
    fidget(100, behind, player::takeUpdates);
    assertThat(player.updates).isEqualTo(110);
    engine.remove(keen);
    fidget(100, behind, player::takeUpdates);
    assertThat(player.updates).isEqualTo(110);
  }

  @Test
  void withRoomForAQuarterNearThingsComeMoreOftenAndNothingStarves() {
    observer("o", Profile.ofAura(100));
    List<Body> seen =
        IntStream.range(0, 8)
            .mapToObj(i -> crowd.add("x" + i, Profile.ofAura(0), 2 + 14 * i, 0))
            .toList();
    tick();
    int[] counts = new int[seen.size()];
    fidget(
        1000,
        seen,
        () -> {
          int[] room = {2};
          player.viewer.takePressingUpdates(
              (body, state, heading) -> {
                counts[seen.indexOf(body)]++;
                return --room[0] > 0;
              });
        });
    assertThat(Arrays.stream(counts).boxed().toList())
        .isSortedAccordingTo(Comparator.reverseOrder())
        .allMatch(count -> count > 20);
    assertThat(counts[0]).isGreaterThan(4 * counts[7]);
  }
}
