package io.pims.cli.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.client.Change;
import io.pims.client.Event;
import io.pims.client.Listener;
import io.pims.client.Move;
import io.pims.client.Pacing;
import io.pims.client.PimsClient;
import io.pims.client.Qos;
import io.pims.client.Vector;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Kinds, boxes, margins, views, budgets, events and swept paths. */
class GatewayInterestTest extends GatewayBehaviour {
  private static final Map<String, Integer> RADIO = Map.of("radio", 0);

  @Test
  void onlyWhatSensesAKindSeesWhatEmitsIt() {
    String radio = watcher.register(at(0).withSenses(RADIO));
    String mast = owner.register(at(2000).withName("mast").withEmits(Map.of("radio", 2000)));
    owner.register(at(1, 50));
    assertThat(watcherDeliveries()).containsExactly("enter mast");
    assertThat(owner.viewOf(mast)).isEmpty();

    watcher.change(Change.of(radio).withSenses(Map.of("smell", 1e6)));
    assertThat(watcherDeliveries()).containsExactly("leave mast RANGE");
  }

  @Test
  void aBoxIsMeasuredFromItsSides() {
    watcher.register(at(0, 0).withBox(Vector.of(10, 2)));
    String ball = owner.register(at(10, 0).withName("ball"));
    assertThat(watcherDeliveries()).containsExactly("enter ball");
    owner.move(ball, Vector.of(0, 3));
    assertThat(watcherDeliveries()).containsExactly("leave ball RANGE");
    owner.change(Change.of(ball).withBox(Vector.of(0, 1)));
    assertThat(watcherDeliveries()).containsExactly("enter ball");
  }

  @Test
  void aMarginKeepsWhatIsSeen() {
    watcher.register(at(0, 5).withMargin(2));
    String ball = owner.register(at(5, 0).withName("ball"));
    assertThat(watcherDeliveries()).containsExactly("enter ball");
    owner.move(ball, Vector.of(7, 0));
    assertThat(watcherDeliveries()).containsExactly("update ball");
    owner.move(ball, Vector.of(7.5, 0));
    assertThat(watcherDeliveries()).containsExactly("leave ball RANGE");
    owner.move(ball, Vector.of(6, 0));
    assertThat(watcherDeliveries()).isEmpty();
  }

  @Test
  void whatIsBehindIsNotUpdatedUntilTheObserverTurns() {
    Pacing ahead = Pacing.fov(100, 90).withInterval(Duration.ZERO);
    String eye = watcher.register(at(0, 50).withHeading(Vector.of(1, 0)).withView(ahead));
    String ball = owner.register(at(-10, 0).withName("ball"));
    assertThat(watcherDeliveries()).containsExactly("enter ball");
    owner.move(ball, Vector.of(-11, 0));
    assertThat(watcherDeliveries()).isEmpty();
    watcher.move(Move.inPlace(eye).withHeading(Vector.of(-1, 0)));
    assertThat(watcherDeliveries()).containsExactly("update ball");
    assertThat(watcher.view().get(ball).position()).isEqualTo(Vector.of(-11, 0));
  }

  @Test
  void aBudgetHoldsUpdatesBackButNotEntersOrLeaves() {
    RecordingListener heard = new RecordingListener();
    connect(0, DEFAULTS.withBudget(0.01), heard).register(at(0, 1000));
    List<String> ids =
        owner.register(IntStream.range(0, 20).mapToObj(i -> at(i, 0).withName("ball")).toList());
    settle();
    assertThat(heard.take()).hasSize(20);
    owner.move(ids.stream().map(id -> Move.inPlace(id).withState(new byte[1000])).toList());
    settle();
    // The first update may overdraw the budget, and takes more than a day to pay off.
    assertThat(heard.take()).hasSizeLessThanOrEqualTo(1);
    owner.deregister(ids);
    settle();
    assertThat(heard.take()).filteredOn("leave ball REMOVED"::equals).hasSize(20);
  }

  @Test
  void reliableEventsReachWhatIsInRangeOnceAndInOrder() {
    watcher.register(List.of(at(0).withSenses(RADIO), at(500).withSenses(RADIO), at(10, 1)));
    String mast = owner.register(at(10).withName("mast").withEmits(Map.of("radio", 100)));
    assertThat(watcherDeliveries()).containsExactly("enter mast");
    List<String> texts = IntStream.range(0, 200).mapToObj(i -> "nº " + i).toList();
    texts.forEach(text -> owner.send(mast, "radio", text));
    assertThat(watcherDeliveries())
        .isEqualTo(texts.stream().map(text -> "radio: " + text).toList());
  }

  @Test
  void anEventNamesItsSenderAndCarriesAnyBytes() {
    List<Object> heard = new CopyOnWriteArrayList<>();
    Listener listener =
        new Listener() {
          @Override
          public void onEvent(String observer, Event event) {
            heard.addAll(List.of(observer, event.from(), event.kind(), event.data()));
          }
        };
    String ear = connect(0, DEFAULTS, listener).register(at(0, 1));
    String mouth = owner.register(at(1, 1));
    settle();
    byte[] longest = new byte[64 << 10];
    new Random(1).nextBytes(longest);
    owner.send(mouth, "presence", longest, Qos.RELIABLE);
    settle();
    owner.send(mouth, "presence", new byte[] {-1}, Qos.LOSSY);
    settle();
    assertThat(heard)
        .containsExactly(ear, mouth, "presence", longest, ear, mouth, "presence", new byte[] {-1});
  }

  @Test
  void anEventIsSentFromWhereTheMoveBeforeItEnded() {
    owner.register(at(0, 1).withName("ear"));
    PimsClient walker = connect(1, DEFAULTS, new RecordingListener());
    String mouth = walker.register(at(100, 1).withName("mouth"));
    walker.move(mouth, Vector.of(1, 0));
    walker.send(mouth, "presence", "hello");
    settle();
    assertThat(ownerHeard.take()).containsExactly("enter mouth", "presence: hello");
  }

  @Test
  void onlyTheOwnerMaySendFromAnObject() {
    watcher.send(owner.register(at(0, 1)), "presence", "forged");
    assertThat(watcherDeliveries()).containsExactly("error UNKNOWN_OBJECT");
  }

  @Test
  void aSweptMoveMeetsWhatItPassesButATeleportDoesNot() {
    watcher.register(at(0, 5).withName("post"));
    String bullet =
        owner.register(at(-50, 1).withName("bullet").withSwept(true).withMaxSpeed(1000));
    settle();
    owner.move(bullet, Vector.of(50, 0));
    assertThat(watcherDeliveries()).containsExactly("enter bullet", "leave bullet RANGE");
    assertThat(ownerHeard.take()).containsExactly("enter post", "leave post RANGE");
    owner.move(Move.teleport(bullet, Vector.of(-50, 0)));
    assertThat(watcherDeliveries()).isEmpty();
  }

  @Test
  void everyCornerOfASweptPathCounts() {
    watcher.register(at(0, 5));
    String bullet = owner.register(at(-50, 1).withName("bullet").withMaxSpeed(1000));
    owner.change(Change.of(bullet).withSwept(true));
    settle();
    // Round the post, where a straight line between the ends would go through it.
    owner.move(bullet, Vector.of(0, 50));
    owner.move(bullet, Vector.of(50, 0));
    assertThat(watcherDeliveries()).isEmpty();
    // Through the post, where a straight line between the ends would miss it.
    owner.move(bullet, Vector.of(-50, 0));
    owner.move(bullet, Vector.of(50, 80));
    assertThat(watcherDeliveries()).containsExactly("enter bullet", "leave bullet RANGE");
  }
}
