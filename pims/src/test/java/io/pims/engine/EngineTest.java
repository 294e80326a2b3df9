package io.pims.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One engine by itself. */
class EngineTest {
  private static final Profile AURA_5 = Profile.ofAura(5);

  private final Engine engine = Engine.alone();
  private final RecordingClient one = new RecordingClient(engine);
  private final RecordingClient two = new RecordingClient(engine);
  private long now;

  private void tick() {
    engine.tick(now += 20_000_000);
  }

  @Test
  void aClientSeesItsOwnObjectsMeetButGetsNoUpdatesOfThem() {
    Body a = one.add("a", AURA_5, 0, 0);
    one.add("b", AURA_5, 3, 0);
    tick();
    assertThat(one.drain()).containsExactlyInAnyOrder("a+b", "b+a");
    engine.move(a, 1, 0, 0);
    tick();
    assertThat(one.viewer.hasUpdates()).isFalse();
  }

  @Test
  void updatesThatWaitAreOverwrittenCountedAndKeepAChangeOfState() {
    one.add("a", AURA_5, 0, 0);
    one.add("c", AURA_5, 1, 0);
    Body b = two.add("b", AURA_5, 3, 0);
    tick();
    assertThat(one.viewer.hasUpdates()).as("the enter said it all").isFalse();
    State open = State.of(new byte[] {1});
    engine.setState(b, open);
    tick();
    for (int x = 4; x <= 6; x++) {
      engine.move(b, x, 0, 0);
      tick();
    }
    one.takeUpdates();
    assertThat(one.updates).isEqualTo(1);
    assertThat(one.held).containsEntry("b", new Situation(new Vector(6, 0, 0), null, open));
    assertThat(engine.count(EngineCounter.UPDATES_DROPPED)).isEqualTo(3);
  }

  @Test
  void aLeaveCancelsTheUpdateThatWaits() {
    one.add("a", AURA_5, 0, 0);
    Body b = two.add("b", AURA_5, 3, 0);
    tick();
    engine.move(b, 4, 0, 0);
    tick();
    engine.move(b, 40, 0, 0);
    tick();
    assertThat(one.drain()).containsExactly("a+b", "a-b RANGE");
    assertThat(one.viewer.hasUpdates()).isFalse();
  }

  @Test
  void aSinkWithoutRoomLeavesTheRestForLaterInOrder() {
    one.add("a", AURA_5, 0, 0);
    List<Body> movers = List.of(two.add("b", AURA_5, 1, 0), two.add("c", AURA_5, 2, 0));
    tick();
    List<String> taken = new ArrayList<>();
    for (int y = 1; y <= 4; y++) {
      for (Body mover : movers) {
        engine.move(mover, 0, y, 0);
      }
      tick();
      one.viewer.takeUpdates((seen, state, heading) -> !taken.add(seen.id()));
    }
    assertThat(taken).containsExactly("b", "c", "b", "c");
  }

  @Test
  void aSinkWithRoomForOneBatchOfMovesStarvesNoBody() {
    one.add("a", AURA_5, 0, 0);
    List<Body> movers =
        IntStream.range(0, 300).mapToObj(i -> two.add("m" + i, AURA_5, 1, 0)).toList();
    tick();
    Set<Body> told = new HashSet<>();
    for (int y = 1; y <= 3; y++) {
      assertThat(told).hasSizeLessThan(movers.size());
      for (Body mover : movers) {
        engine.move(mover, 0, y, 0);
      }
      tick();
      one.viewer.takeUpdates(
          moved -> {
            IntStream.range(0, moved.size()).mapToObj(moved::body).forEach(told::add);
            return false;
          },
          (seen, state, heading) -> false);
    }
    assertThat(told).hasSameSizeAs(movers);
  }

  @Test
  void aChangeThatKeepsAPairInRangeShowsNothing() {
    Body a = one.add("a", AURA_5, 0, 0);
    two.add("b", AURA_5, 3, 0);
    tick();
    one.drain();
    engine.change(a, AURA_5.withAura(50).withMargin(2));
    tick();
    assertThat(one.drain()).isEmpty();
    assertThat(two.viewer.hasUpdates()).isFalse();
  }

  @Test
  void anObjectThatComesAndGoesWithinATickIsNeverSeen() {
    one.add("a", AURA_5, 0, 0);
    engine.remove(two.add("b", AURA_5, 3, 0));
    tick();
    assertThat(one.log).isEmpty();
    assertThat(engine.knownObjects()).isEqualTo(1);
  }

  @Test
  void aRemovedObjectsOwnLeavesComeAtOnceAndItsBodyKeepsItsLastValues() {
    Body a = one.add("a", AURA_5, 1, 0);
    two.add("b", AURA_5, 3, 0);
    tick();
    engine.remove(a);
    assertThat(one.drain()).containsExactly("a+b", "a-b REMOVED");
    assertThat(one.viewer.pairsInView()).isZero();

    tick();
    tick();
    assertThat(one.add("c", AURA_5, 70, 0).index()).isEqualTo(a.index());
    assertThat(a.situation()).isEqualTo(Situation.at(1, 0, 0));
    assertThat(two.drain()).containsExactly("b+a", "b-a REMOVED");
  }

  @Test
  void anIdThatGoesAndComesBackWithinATickLeavesBeforeItEnters() {
    one.add("a", AURA_5, 0, 0);
    Body b = two.add("b", AURA_5, 3, 0);
    tick();
    engine.remove(b);
    two.add("b", AURA_5, 4, 0);
    tick();
    assertThat(one.drain()).containsExactly("a+b", "a-b REMOVED", "a+b");
  }

  @Test
  void atThePairLimitEntersWaitUntilThereIsRoom() {
    engine.limitPairs(100);
    List<Body> crowd =
        IntStream.range(0, 50).mapToObj(i -> two.add("c" + i, AURA_5, 0, 0)).toList();
    one.add("a", AURA_5, 100, 0);
    one.add("b", AURA_5, 101, 0);
    tick();
    assertThat(engine.isAtPairLimit()).isTrue();
    assertThat(engine.pairsInView()).isLessThanOrEqualTo(100);
    crowd.forEach(engine::remove);
    tick();
    assertThat(engine.isAtPairLimit()).isFalse();
    assertThat(one.log).containsExactlyInAnyOrder("a+b", "b+a");
    assertThat(engine.pairsInView()).isEqualTo(2);
  }

  @Test
  void misuseIsRefusedAndChangesNothing() {
    Body a = one.add("a", AURA_5, 0, 0);
    assertThatThrownBy(() -> two.add("a", AURA_5, 0, 0)).hasMessageContaining("a exists");
    assertThatThrownBy(() -> engine.move(a, Double.NaN, 0, 0)).hasMessageContaining("finite");
    assertThatThrownBy(() -> engine.change(a, AURA_5.withWorld("w"))).hasMessageContaining("world");
    assertThatThrownBy(() -> Engine.alone().remove(a)).hasMessageContaining("not an object");
    assertThat(a.situation()).isEqualTo(Situation.at(0, 0, 0));
    engine.remove(a);
    assertThatThrownBy(() -> engine.move(a, 1, 0, 0)).hasMessageContaining("not an object");
  }
}
