package io.pims.cli.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.client.ClientOptions;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.TransportKind;
import io.pims.testing.Relay;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A client behind a relay that breaks, on the shared servers. */
class ReconnectTest extends GatewayFixture {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final RecordingListener heard = new RecordingListener();
  private Relay relay;
  private PimsClient others;

  @BeforeEach
  void connectOthers() throws IOException {
    relay = new Relay(0, URI.create(CLUSTER.url(0, TransportKind.JSON)).getPort());
    others = connect(CLUSTER.url(1, TransportKind.JSON), DEFAULTS, new RecordingListener());
  }

  @AfterEach
  void closeRelay() throws IOException {
    relay.close();
  }

  private PimsClient connectThroughRelay(ClientOptions options) {
    return connect("json://127.0.0.1:" + relay.port(), options, heard);
  }

  @Test
  void theListenerHearsOnlyTheDifference() {
    PimsClient client = connectThroughRelay(DEFAULTS.withLinger(TIMEOUT));
    String me = client.register(at(0, 10));
    others.register(at(1, 0).withName("stays"));
    String moves = others.register(at(2, 0).withName("moves"));
    String goes = others.register(at(3, 0).withName("goes"));
    others.register(at(-9, 0).withName("behind"));
    others.register(at(14, 0).withName("ahead"));
    settle();
    heard.take();

    relay.cut();
    others.move(moves, Vector.of(2, 2));
    others.deregister(goes);
    others.register(at(-8, 0).withName("near the old place"));
    client.move(me, Vector.of(5, 0));
    await().atMost(TIMEOUT).until(() -> relay.swallowedBytes() > 0);
    relay.heal();
    await().atMost(TIMEOUT).until(() -> heard.peek().contains("reconnect, 0 lost"));

    assertThat(heard.take())
        .filteredOn(line -> !line.equals("gap"))
        .containsExactlyInAnyOrder(
            "update moves",
            "enter ahead",
            "leave goes LOST",
            "leave behind LOST",
            "reconnect, 0 lost");
    settle();
    assertThat(others.view().get(me).position()).isEqualTo(Vector.of(5, 0));
    dismiss(client).close();
  }

  @Test
  void silenceIsNoticedAndExpiredObjectsAreReported() {
    PimsClient client =
        connectThroughRelay(
            DEFAULTS.withLinger(Duration.ZERO).withAnswerTimeout(Duration.ofSeconds(3)));
    client.register(at(0, 10));
    others.register(at(1, 0).withName("ball"));
    settle();
    relay.cut();
    await().atMost(TIMEOUT).until(() -> !client.isConnected());
    relay.heal();
    await().atMost(TIMEOUT).until(() -> heard.peek().contains("reconnect, 1 lost"));
    assertThat(client.objects()).isEmpty();
    assertThat(client.view()).isEmpty();
    dismiss(client).close();
  }

  @Test
  void itGivesUpAfterItsPatience() throws IOException {
    PimsClient client =
        dismiss(connectThroughRelay(DEFAULTS.withReconnect(Duration.ofMillis(200))));
    relay.close();
    await().atMost(TIMEOUT).until(() -> heard.peek().contains("disconnect"));
    assertThatThrownBy(client::sync)
        .hasMessageStartingWith("could not reconnect: could not connect to");
  }
}
