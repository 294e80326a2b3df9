package io.pims.cli.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.client.Change;
import io.pims.client.Listener;
import io.pims.client.Move;
import io.pims.client.PimsClient;
import io.pims.client.RefusedException;
import io.pims.client.SeenObject;
import io.pims.client.Vector;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Registering, moving, changing and removing. */
class GatewayObjectsTest extends GatewayBehaviour {
  private String eye;

  @BeforeEach
  void watch() {
    eye = watcher.register(at(0, 5).withName("eye"));
  }

  @Test
  void anObjectsWholeLifeIsSeenFromAnotherServer() {
    String ball = owner.register(at(6, 1).withName("bål🎈").withType("toy").withState("new"));
    assertThat(watcherDeliveries()).containsExactly("enter bål🎈");
    assertThat(watcher.viewOf(eye).get(ball))
        .extracting(
            SeenObject::type, SeenObject::position, SeenObject::stateText, SeenObject::heading)
        .containsExactly("toy", Vector.of(6, 0), "new", Optional.empty());

    owner.move(ball, Vector.of(5, 1));
    assertThat(watcherDeliveries()).containsExactly("update bål🎈");
    owner.change(Change.of(ball).withAura(0));
    assertThat(watcherDeliveries()).containsExactly("leave bål🎈 RANGE");
    owner.move(Move.teleport(ball, Vector.of(1, 0)));
    assertThat(watcherDeliveries()).containsExactly("enter bål🎈");
    owner.deregister(ball);
    assertThat(watcherDeliveries()).containsExactly("leave bål🎈 REMOVED");

    assertThat(owner.objects()).isEmpty();
    assertThat(ownerHeard.take())
        .containsExactly("enter eye", "leave eye RANGE", "enter eye", "leave eye REMOVED");
  }

  @Test
  void stateAndHeadingStayUntilTheyAreReplaced() {
    byte[] longest = new byte[1000];
    new Random(1).nextBytes(longest);
    String ball = owner.register(at(1, 1).withHeading(Vector.of(0, 0, -1)));
    settle();
    assertThat(watcher.view().get(ball).heading()).contains(Vector.of(0, 0, -1));

    owner.move(Move.inPlace(ball).withState(longest));
    owner.move(Move.inPlace(ball).withHeading(Vector.of(0.1, 1)));
    owner.move(ball, Vector.of(2, 0));
    settle();
    SeenObject seen = watcher.view().get(ball);
    assertThat(seen.state()).isEqualTo(longest);
    assertThat(seen.heading()).contains(Vector.of(0.1, 1));
    assertThat(seen.position()).isEqualTo(Vector.of(2, 0));

    owner.move(Move.inPlace(ball).withState(""));
    settle();
    assertThat(watcher.view().get(ball).state()).isEmpty();
  }

  @Test
  void coordinatesComeBackExactly() {
    String ball = owner.register(at(0, 1e15));
    for (Vector position :
        List.of(
            Vector.of(0.1, -1 / 3.0, Math.PI),
            Vector.of(Double.MIN_VALUE, 0.1f, -128),
            Vector.of(9e14 + 0.125, -123456.789, 1e-300))) {
      owner.move(ball, position);
      settle();
      assertThat(watcher.view().get(ball).position()).isEqualTo(position);
    }
  }

  @Test
  void theLastOfManyMovesWinsAndNoneComesAfterANewerOne() {
    List<Double> seen = new CopyOnWriteArrayList<>();
    Listener tracker =
        new Listener() {
          @Override
          public void onUpdate(SeenObject object) {
            seen.add(object.position().x());
          }
        };
    connect(1, DEFAULTS, tracker).register(at(0, 5));
    String ball = owner.register(at(0, 1000));
    settle();
    for (int x = 1; x <= 500; x++) {
      owner.move(ball, Vector.of(x, 0));
    }
    settle();
    assertThat(seen).isSorted().doesNotHaveDuplicates().endsWith(500.0);
    assertThat(watcher.view().get(ball).position()).isEqualTo(Vector.of(500, 0));
  }

  @Test
  void aClientGetsOneUpdateForAllItsObserversAndNoneOfItsOwn() {
    String second = watcher.register(at(1, 5).withName("second"));
    String ball = owner.register(at(2, 1).withName("ball"));
    assertThat(watcherDeliveries())
        .containsExactlyInAnyOrder("enter eye", "enter second", "enter ball", "enter ball");
    owner.move(ball, Vector.of(3, 0));
    watcher.move(second, Vector.of(0, 1));
    assertThat(watcherDeliveries()).containsExactly("update ball");

    watcher.deregister(eye);
    settle();
    watcherHeard.take();
    owner.move(ball, Vector.of(4, 0));
    assertThat(watcherDeliveries()).containsExactly("update ball");
  }

  @Test
  void worldsNeverMeet() {
    owner.register(at(0, 5).withWorld("elsewhere " + eye));
    assertThat(watcherDeliveries()).isEmpty();
  }

  @Test
  void onlyTheOwnerMayTouchAnObjectAndTheRestOfAMoveApplies() {
    String theirs = owner.register(at(100, 1).withName("theirs"));
    assertThatThrownBy(() -> watcher.change(Change.of(theirs).withAura(1000)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(theirs);
    watcher.move(List.of(Move.to(eye, Vector.of(99, 0)), Move.to(theirs, Vector.of(0, 0))));
    assertThat(watcherDeliveries())
        .containsExactlyInAnyOrder("error UNKNOWN_OBJECT", "enter theirs");
    assertThat(watcher.view().get(theirs).position()).isEqualTo(Vector.of(100, 0));
  }

  @Test
  void aMoveAfterADeregisterIsAnErrorAndOneBeforeItIsNot() {
    String ball = owner.register(at(100, 1));
    owner.move(ball, Vector.of(101, 0));
    owner.deregister(ball);
    settle();
    assertThat(ownerHeard.take()).isEmpty();
    owner.move(ball, Vector.of(0, 0));
    assertThat(watcherDeliveries()).isEmpty();
    assertThat(ownerHeard.take()).containsExactly("error UNKNOWN_OBJECT");
  }

  @Test
  void theServerRefusesWhatPassesItsLimitsAndGoesOn() {
    RecordingListener heard = new RecordingListener();
    PimsClient lax = connect(1, DEFAULTS.withMaxStateBytes(2000), heard);
    byte[] tooLong = new byte[1001];
    assertThatThrownBy(() -> lax.register(List.of(at(1, 1), at(2, 1).withState(tooLong))))
        .isInstanceOfSatisfying(
            RefusedException.class,
            e -> assertThat(e.code()).isEqualTo(RefusedException.Code.LIMIT))
        .hasMessage("objects[1].state must be at most 1000 bytes, got 1001");
    String far = lax.register(at(100, 1));
    lax.move(Move.to(far, Vector.of(0, 0)).withState(tooLong));
    assertThat(watcherDeliveries()).isEmpty();
    assertThat(heard.take()).containsExactly("error LIMIT");
  }

  @Test
  void batchesLargerThanAMessageAreSplit() {
    String state = "s".repeat(1000);
    List<String> ids =
        owner.register(
            IntStream.range(0, 1200).mapToObj(i -> at(100 + i, 0).withState(state)).toList());
    owner.move(
        IntStream.range(0, ids.size())
            .mapToObj(i -> Move.to(ids.get(i), Vector.of(i / 1000.0, 0)).withState(state))
            .toList());
    settle();
    assertThat(watcher.view().keySet()).isEqualTo(Set.copyOf(ids));
    assertThat(watcher.view().get(ids.get(1199)).position()).isEqualTo(Vector.of(1.199, 0));
  }
}
