package io.pims.server.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.engine.LeaveReason;
import io.pims.engine.ViewListener;
import io.pims.engine.Viewer;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.wire.Delivery;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class EncodedMovesTest {
  private final Engine engine = Engine.alone();
  private final Viewer owner = engine.viewer(new Deaf());
  private final List<Viewer> watchers = List.of(watcher("one"), watcher("two"));
  private final EncodedMoves moves = new EncodedMoves(this::encode);
  private int encodings;
  private long now;

  @Test
  void encodesEachMoveOnceAndGivesItsBytesWhileBodiesComeAndGoAndUpdatesGrow() {
    SplittableRandom random = new SplittableRandom(1);
    List<Body> bodies = new ArrayList<>();
    for (int round = 0; round < 40; round++) {
      for (int i = 0; i < 8; i++) {
        String id = "x".repeat(random.nextInt(1 + 2 * round)) + round + "." + i;
        bodies.add(engine.add(owner, id, 1, Profile.ofAura(0), Situation.at(-1, 0, 0)));
      }
      engine.remove(bodies.remove(random.nextInt(bodies.size())));
      tick();
      bodies.forEach(body -> engine.move(body, random.nextDouble(9), 0, 0));
      tick();
      encodings = 0;
      for (Viewer watcher : watchers) {
        assertThat(take(watcher))
            .containsExactlyInAnyOrderElementsOf(
                bodies.stream()
                    .map(body -> body.id() + "@" + body.situation().position().x())
                    .toList());
      }
      assertThat(encodings).isEqualTo(bodies.size());
    }
  }

  private byte[] encode(Outgoing message) {
    encodings++;
    Delivery.Update update = (Delivery.Update) message.delivery();
    return (update.id() + "@" + update.pos().x() + "\n").getBytes(UTF_8);
  }

  private List<String> take(Viewer watcher) {
    StringBuilder text = new StringBuilder();
    watcher.takeUpdates(
        moved -> {
          text.append(UTF_8.decode(moves.join(moved)));
          return true;
        },
        (seen, state, heading) -> false);
    return text.toString().lines().toList();
  }

  private Viewer watcher(String id) {
    Viewer viewer = engine.viewer(new Deaf());
    engine.add(viewer, id, 1, Profile.ofAura(10), Situation.at(0, 0, 0));
    return viewer;
  }

  private void tick() {
    engine.tick(now += 20_000_000);
  }

  private static final class Deaf implements ViewListener {
    @Override
    public void entered(Body observer, Body seen) {}

    @Override
    public void left(Body observer, Body seen, LeaveReason reason) {}
  }
}
