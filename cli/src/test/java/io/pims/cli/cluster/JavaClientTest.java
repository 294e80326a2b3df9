package io.pims.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.client.Change;
import io.pims.client.ClientOptions;
import io.pims.client.LeaveReason;
import io.pims.client.Listener;
import io.pims.client.Move;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.RefusedException;
import io.pims.client.SeenObject;
import io.pims.client.Vector;
import io.pims.server.ChannelKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** The Java client against two real servers. Each test has a world of its own. */
class JavaClientTest {
  private static LocalCluster cluster;

  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final Listener recorder =
      new Listener() {
        @Override
        public void onEnter(String observer, SeenObject object) {
          heard.add("enter " + object.name());
        }

        @Override
        public void onUpdate(SeenObject object) {
          heard.add("update " + object.name());
        }

        @Override
        public void onLeave(String observer, SeenObject object, LeaveReason reason) {
          heard.add("leave " + object.name() + " " + reason);
        }

        @Override
        public void onError(RefusedException error) {
          heard.add("error " + error.code());
        }
      };
  private String world;
  private PimsClient watcher;
  private String eye;

  @BeforeAll
  static void start() {
    cluster = LocalCluster.start(2, ChannelKind.JMS);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @BeforeEach
  void watch(TestInfo test) {
    world = test.getDisplayName();
    watcher = cluster.connect(0, TransportKind.JSON, recorder);
    eye = watcher.register(at(0, 5));
  }

  @Test
  void anObjectsWholeLifeIsSeenFromAnotherServer() {
    try (PimsClient owner = PimsClient.connect(url())) {
      String ball = owner.register(at(6, 1).withName("bål").withType("toy").withState("new"));
      settle(owner);
      assertThat(watcher.viewOf(eye).get(ball))
          .extracting(SeenObject::type, SeenObject::position, SeenObject::stateText)
          .containsExactly("toy", Vector.of(6, 0), "new");

      owner.move(Move.inPlace(ball).withState(new byte[] {-1}).withHeading(Vector.of(0, 1)));
      settle(owner);
      assertThat(watcher.view().get(ball).state()).containsExactly(-1);
      assertThat(watcher.view().get(ball).heading()).contains(Vector.of(0, 1));

      owner.change(Change.of(ball).withAura(0.5));
      settle(owner);
      assertThat(watcher.view()).isEmpty();
      owner.move(Move.teleport(ball, Vector.of(1, 0)));
      settle(owner);
      owner.deregister(ball);
      settle(owner);
      assertThat(owner.objects()).isEmpty();
    }
    assertThat(heard)
        .containsExactly(
            "enter bål", "update bål", "leave bål RANGE", "enter bål", "leave bål REMOVED");
  }

  @Test
  void onlyTheOwnerMayTouchAnObject() {
    try (PimsClient owner = PimsClient.connect(url())) {
      String theirs = owner.register(at(100, 1));
      assertThatThrownBy(() -> watcher.change(Change.of(theirs).withAura(1000)))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining(theirs);
      watcher.move(theirs, Vector.of(0, 0));
      settle(owner);
      assertThat(heard).containsExactly("error UNKNOWN_OBJECT");
    }
  }

  @Test
  void objectsOutlastADisconnectAndGoWithAClose() {
    ClientOptions lingering = ClientOptions.defaults().withLinger(Duration.ofMinutes(5));
    PimsClient first = PimsClient.connect(url(), lingering);
    String ball = first.register(at(1, 1).withName("ball"));
    first.disconnect();
    try (PimsClient second =
        PimsClient.connect(url(), lingering.withResume(first.resumeSecret()))) {
      settle(second);
      assertThat(second.objects()).containsExactly(ball);
      assertThat(second.viewOf(ball)).containsOnlyKeys(eye);
    }
    cluster.barrier();
    assertThat(heard).containsExactly("enter ball", "leave ball REMOVED");
  }

  @Test
  void batchesLargerThanAMessageAreSplit() {
    String state = "s".repeat(1000);
    try (PimsClient owner = PimsClient.connect(url())) {
      List<String> ids =
          owner.register(
              IntStream.range(0, 1200).mapToObj(i -> at(100 + i, 0).withState(state)).toList());
      owner.move(
          IntStream.range(0, ids.size())
              .mapToObj(i -> Move.to(ids.get(i), Vector.of(i / 1000.0, 0)).withState(state))
              .toList());
      settle(owner);
      assertThat(watcher.view()).containsOnlyKeys(ids);
      assertThat(watcher.view().get(ids.get(1199)).position()).isEqualTo(Vector.of(1.199, 0));
    }
  }

  @Test
  void theExampleRunsAndIsTheOneInTheManual() throws IOException, InterruptedException {
    Path example = Path.of("..", "client-api", "examples", "Meet.java");
    assertThat(Files.readAllLines(example)).hasSizeLessThanOrEqualTo(15);
    assertThat(Path.of("..", "docs", "java-client.md"))
        .content(UTF_8)
        .contains(Files.readString(example));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), example.toString(), url())
            .start();
    try {
      assertThat(new String(process.getInputStream().readAllBytes(), UTF_8).strip())
          .isEqualTo("I see ball");
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroy();
    }
  }

  private NewObject at(double x, double aura) {
    return NewObject.of(Vector.of(x, 0), aura).withWorld(world);
  }

  private static String url() {
    return cluster.url(1, TransportKind.JSON);
  }

  private static void settle(PimsClient other) {
    other.sync();
    cluster.barrier();
    other.sync();
  }
}
