package io.pims.cli.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.client.ClientOptions;
import io.pims.client.ConnectionException;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** How a client comes, waits and goes. */
class GatewaySessionTest extends GatewayBehaviour {
  private static final ClientOptions LINGERING = DEFAULTS.withLinger(Duration.ofMinutes(5));

  private String eye;

  @BeforeEach
  void watch() {
    eye = watcher.register(at(0, 5).withName("eye"));
  }

  @Test
  void aByeRemovesTheObjectsAtOnce() {
    PimsClient leaver = connect(1, LINGERING, new RecordingListener());
    assertThat(leaver.serverName()).isEqualTo("s2");
    leaver.register(at(1, 1).withName("ball"));
    assertThat(watcherDeliveries()).containsExactly("enter ball");
    dismiss(leaver).close();
    assertThat(watcherDeliveries()).containsExactly("leave ball REMOVED");
  }

  @Test
  void objectsOutlastADisconnectAndAResumeBringsBackTheView() {
    PimsClient first = connect(1, LINGERING, new RecordingListener());
    String ball = first.register(at(1, 1).withName("ball"));
    assertThat(watcherDeliveries()).containsExactly("enter ball");
    dismiss(first).disconnect();
    watcher.move(eye, Vector.of(2, 0));
    assertThat(watcherDeliveries()).isEmpty();

    RecordingListener heard = new RecordingListener();
    PimsClient second = connect(1, LINGERING.withResume(first.resumeSecret()), heard);
    second.move(ball, Vector.of(3, 0));
    assertThat(watcherDeliveries()).containsExactly("update ball");
    assertThat(second.objects()).containsExactly(ball);
    assertThat(second.viewOf(ball).get(eye).position()).isEqualTo(Vector.of(2, 0));
    assertThat(heard.take()).containsExactly("gap", "enter eye");
  }

  @Test
  void objectsGoWhenTheLingerHasPassedUnlessTheyArePersistent() {
    PimsClient first =
        connect(1, DEFAULTS.withLinger(Duration.ofMillis(50)), new RecordingListener());
    first.register(at(1, 1).withName("ball"));
    String statue = first.register(at(2, 1).withName("statue").withPersistent(true));
    assertThat(watcherDeliveries()).hasSize(2);
    dismiss(first).disconnect();
    await().atMost(Duration.ofMinutes(1)).until(() -> !watcherHeard.peek().isEmpty());
    assertThat(watcherDeliveries()).containsExactly("leave ball REMOVED");

    PimsClient second =
        connect(1, DEFAULTS.withResume(first.resumeSecret()), new RecordingListener());
    assertThat(second.objects()).containsExactly(statue);
  }

  @Test
  void aResumeClosesTheOlderConnection() {
    String ball = owner.register(at(100, 1));
    PimsClient successor =
        connect(1, DEFAULTS.withResume(dismiss(owner).resumeSecret()), new RecordingListener());
    assertThat(successor.objects()).containsExactly(ball);
    await().atMost(Duration.ofMinutes(1)).until(() -> ownerHeard.peek().contains("disconnect"));
    assertThatThrownBy(owner::sync).isInstanceOf(ConnectionException.class);
  }

  @Test
  void anUnknownSecretStartsAfresh() {
    PimsClient stranger = connect(1, DEFAULTS.withResume("guess"), new RecordingListener());
    assertThat(stranger.objects()).isEmpty();
    assertThat(stranger.resumeSecret()).isNotEqualTo("guess");
  }

  @Test
  void deliveriesWaitForAMoveOrASyncUnderFlush() {
    RecordingListener heard = new RecordingListener();
    PimsClient patient = connect(0, DEFAULTS.withFlush(Duration.ofMinutes(10)), heard);
    String mine = patient.register(at(100, 5));
    String ball = owner.register(at(101, 1).withName("ball"));
    settle();
    assertThat(heard.take()).containsExactly("enter ball");

    dismiss(patient);
    owner.move(ball, Vector.of(200, 0));
    settle();
    assertThat(heard.peek()).isEmpty();
    patient.move(mine, Vector.of(100, 1));
    await().atMost(Duration.ofMinutes(1)).until(() -> !heard.peek().isEmpty());
    assertThat(heard.take()).containsExactly("leave ball RANGE");
    patient.close();
  }

  @Test
  void deliveriesComeUnasked() {
    String ball = owner.register(at(1, 1));
    await().atMost(Duration.ofMinutes(1)).until(() -> watcher.view().containsKey(ball));
    owner.move(ball, Vector.of(2, 0));
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> watcher.view().get(ball).position().equals(Vector.of(2, 0)));
  }
}
