package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Path;
import org.apache.qpid.protonj2.client.Client;
import org.apache.qpid.protonj2.client.Message;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A subscriber may listen to the three kinds of topic, and do nothing else. */
class TopicAccessTest {
  private static final int MOST_SUBSCRIPTIONS = 5;
  private static TestServers servers;
  private JmsSubscriber client;
  private Session session;

  @BeforeAll
  static void start(@TempDir Path folder) {
    servers = new TestServers(folder, 1);
    servers.start(0, settings -> settings.limit("clients", MOST_SUBSCRIPTIONS));
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @BeforeEach
  void connect() throws JMSException {
    client = new JmsSubscriber(servers.port(0));
    session = client.session;
  }

  @AfterEach
  void leave() throws JMSException {
    client.close();
    servers.dropClients();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pims.positions",
        "pims.interactions",
        "pims.view.A-1",
        "cluster.v1.admin",
        "activemq.management",
        "mine"
      })
  void noProtocolMayPublish(String topic) throws Exception {
    assertThatThrownBy(
            () ->
                session
                    .createProducer(session.createTopic(topic))
                    .send(session.createTextMessage("{}")))
        .isInstanceOf(JMSException.class)
        .hasMessageContaining("does not have permission");
    try (StompClient stomp = new StompClient(servers.port(0))) {
      assertThat(stomp.ask("SEND", "destination:" + topic, "receipt:1")).startsWith("ERROR");
    }
    try (Client amqp = Client.create()) {
      var connection = amqp.connect("127.0.0.1", servers.port(0) + 3);
      assertThatThrownBy(
              () -> connection.openSender(topic).send(Message.create("{}")).awaitAccepted())
          .hasMessageContaining("does not have permission");
    }
  }

  @Test
  void aSendThatWaitsForNoAnswerGoesNowhere() throws Exception {
    MessageConsumer consumer = client.subscribe("pims.positions", null);
    var producer = session.createProducer(null);
    producer.setDeliveryMode(DeliveryMode.NON_PERSISTENT);
    producer.send(session.createTopic("pims.positions"), session.createTextMessage("forged"));
    // A call that waits, behind the send on the same session.
    client.subscribe("pims.interactions", null);
    String id = servers.connect(0).register("'pos':[0,0],'aura':1");
    assertThat(JmsSubscriber.next(consumer).getText()).contains(id);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cluster.v1.admin",
        "cluster.v1.local.0000000000000001.pum",
        "cluster.#",
        "#",
        "pims.view.*",
        "pims.view.",
        "activemq.notifications",
        "pims.position"
      })
  void noOtherTopicCanBeHeard(String topic) throws Exception {
    assertThatThrownBy(() -> client.subscribe(topic, null))
        .isInstanceOf(JMSSecurityException.class);
    try (StompClient stomp = new StompClient(servers.port(0))) {
      assertThat(stomp.subscribe(topic, "x > 0")).startsWith("ERROR");
    }
  }

  @Test
  void nothingCanBeLeftBehindOrSpoilATopic() throws JMSException {
    assertThatThrownBy(
            () ->
                session.createSharedDurableConsumer(session.createTopic("pims.positions"), "kept"))
        .isInstanceOf(JMSSecurityException.class);
    assertThatThrownBy(session::createTemporaryQueue).isInstanceOf(JMSSecurityException.class);
    assertThatThrownBy(() -> session.createConsumer(session.createQueue("pims.view.B-1")))
        .isInstanceOf(JMSException.class);
    assertThat(client.subscribe("pims.view.B-1", null).receiveNoWait()).isNull();
  }

  @Test
  void subscriptionsAreLimited() throws JMSException {
    for (int i = 0; i < MOST_SUBSCRIPTIONS; i++) {
      client.subscribe("pims.positions", null);
    }
    assertThatThrownBy(() -> client.subscribe("pims.positions", null))
        .hasMessageContaining("at most " + MOST_SUBSCRIPTIONS);
  }

  @Test
  void aWebPageCannotReachTheBroker() {
    var opening =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .subprotocols("v12.stomp")
            .buildAsync(
                URI.create("ws://127.0.0.1:" + (servers.port(0) + 3)), new WebSocket.Listener() {});
    assertThatThrownBy(opening::join).hasCauseInstanceOf(IOException.class);
  }
}
