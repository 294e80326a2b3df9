package io.pims.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LargeViewTest {
  private final Engine engine = Engine.alone();
  private final Set<String> inView = new HashSet<>();
  private final Viewer crowd = engine.viewer(new Recorder(new HashSet<>()));
  private final Viewer spectator = engine.viewer(new Recorder(inView));
  private final List<Body> bodies = new ArrayList<>();
  private int signals;
  private long now;

  @Test
  void waitingUpdatesOutlastTheShrinkingOfALargeView() {
    watch(2000);
    moveAll(1);
    bodies.subList(50, 2000).forEach(engine::remove);
    bodies.subList(50, 2000).clear();
    engine.tick(++now);

    assertThat(take(Integer.MAX_VALUE)).hasSize(50).containsExactlyInAnyOrderElementsOf(inView);
    moveAll(2);
    assertThat(take(Integer.MAX_VALUE)).containsExactlyInAnyOrderElementsOf(inView);
    assertThat(engine.count(EngineCounter.UPDATES_DROPPED)).isZero();
  }

  @Test
  void aSinkWithLittleRoomStarvesNothing() {
    watch(100);
    List<String> taken = new ArrayList<>();
    for (int round = 1; round <= 10; round++) {
      moveAll(round);
      taken.addAll(take(10));
    }

    assertThat(taken).containsExactlyInAnyOrderElementsOf(inView);
  }

  @Test
  void theListenerHearsAgainAfterTheOnlyWaitingUpdateHasLeft() {
    watch(2);
    engine.move(bodies.get(0), 0, 1, 0);
    engine.tick(++now);
    engine.remove(bodies.remove(0));
    engine.tick(++now);
    assertThat(spectator.hasUpdates()).isFalse();

    moveAll(1);
    assertThat(signals).isEqualTo(2);
  }

  private void watch(int count) {
    engine.add(
        spectator, "eye", 1, Profile.withoutAura().withSenses(Map.of("presence", 1e6)), at(0));
    for (int i = 0; i < count; i++) {
      bodies.add(engine.add(crowd, "b" + i, 1, Profile.ofAura(1), at(10 * i)));
    }
    engine.tick(++now);
  }

  private void moveAll(double y) {
    bodies.forEach(body -> engine.move(body, body.x(), y, 0));
    engine.tick(++now);
  }

  private List<String> take(int room) {
    List<String> ids = new ArrayList<>();
    spectator.takeUpdates((seen, state, heading) -> ids.add(seen.id()) && ids.size() < room);
    return ids;
  }

  private static Situation at(double x) {
    return new Situation(new Vector(x, 0, 0), null, State.EMPTY);
  }

  private final class Recorder implements ViewListener {
    private final Set<String> view;

    Recorder(Set<String> view) {
      this.view = view;
    }

    @Override
    public void entered(Body observer, Body seen) {
      view.add(seen.id());
    }

    @Override
    public void left(Body observer, Body seen, LeaveReason reason) {
      view.remove(seen.id());
    }

    @Override
    public void updatesWaiting() {
      signals++;
    }
  }
}
