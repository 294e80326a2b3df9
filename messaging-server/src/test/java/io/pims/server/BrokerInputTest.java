package io.pims.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.jms.JMSException;
import jakarta.jms.MessageConsumer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.qpid.protonj2.client.Client;
import org.apache.qpid.protonj2.client.Message;
import org.apache.qpid.protonj2.client.exceptions.ClientException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The limits on what subscribers send to port P+3, shrunk until they trip. */
class BrokerInputTest {
  private static final String FRAME_HITS = "pims_limits_hit_total{limit=\"broker-frame-bytes\"}";
  private static final String TOTAL_HITS = "pims_limits_hit_total{limit=\"total-input-bytes\"}";
  private static final int FRAME_BYTES = 200_000;
  private static final int TOTAL_BYTES = 300_000;
  private static TestServers servers;

  private final Resources resources = new Resources();

  private enum Protocol {
    CORE,
    STOMP,
    AMQP;

    /** The opening of a connection, and the first bytes of a frame that claims to be longer. */
    byte[] unfinished(int sentBytes, int claimedBytes) {
      byte[] filling = new byte[sentBytes];
      Arrays.fill(filling, (byte) 'x');
      ByteBuffer bytes = ByteBuffer.wrap(filling);
      switch (this) {
        case CORE -> bytes.put("ARTEMIS".getBytes(US_ASCII)).putInt(claimedBytes);
        case AMQP -> bytes.put("AMQP\0\1\0\0".getBytes(US_ASCII)).putInt(claimedBytes);
        case STOMP -> bytes.put("CONNECT\nlogin:".getBytes(US_ASCII));
      }
      return filling;
    }
  }

  @BeforeAll
  static void start(@TempDir Path folder) {
    servers = new TestServers(folder, 2);
    servers.start(
        0,
        settings ->
            settings
                .limit("broker-frame-bytes", FRAME_BYTES)
                .limit("total-input-bytes", TOTAL_BYTES));
    servers.start(1, 0);
    servers.awaitFormed();
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @AfterEach
  void leave() {
    resources.close();
    servers.dropClients();
  }

  @ParameterizedTest
  @EnumSource
  void aFrameAboveTheLimitClosesItsConnection(Protocol protocol) throws Exception {
    double hits = servers.metric(0, FRAME_HITS);
    Socket socket =
        send(
            protocol.unfinished(
                protocol == Protocol.STOMP ? FRAME_BYTES + 1 : 20, FRAME_BYTES + 1));
    await().until(() -> isClosed(socket));
    assertThat(servers.metric(0, FRAME_HITS)).isEqualTo(hits + 1);
  }

  @ParameterizedTest
  @EnumSource
  void theOldestUnfinishedFrameMakesRoom(Protocol protocol) throws Exception {
    double hits = servers.metric(0, TOTAL_HITS);
    MessageConsumer bystander = subscribe();
    Socket small = send(protocol.unfinished(4000, FRAME_BYTES - 8));
    List<Socket> large = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      large.add(send(protocol.unfinished(110_000, FRAME_BYTES - 8)));
      // A round trip through both servers, by which time the bytes have been read.
      assertHearsOtherServer(bystander);
    }

    await().until(() -> isClosed(large.get(0)));
    assertHearsOtherServer(bystander);
    assertThat(List.of(small, large.get(1), large.get(2))).noneMatch(BrokerInputTest::isClosed);
    assertThat(servers.metric(0, TOTAL_HITS)).isEqualTo(hits + 1);
  }

  @Test
  void smallUnfinishedFramesNeverCount() throws Exception {
    double hits = servers.metric(0, TOTAL_HITS);
    List<Socket> small = new ArrayList<>();
    while (small.size() * 4000 < 2 * TOTAL_BYTES) {
      small.add(send(Protocol.STOMP.unfinished(4000, 0)));
    }
    assertHearsOtherServer(subscribe());
    assertThat(small).noneMatch(BrokerInputTest::isClosed);
    assertThat(servers.metric(0, TOTAL_HITS)).isEqualTo(hits);
  }

  @Test
  void finishedFramesAndHeartBeatsDoNotAddUp() throws Exception {
    StompClient stomp = resources.add(new StompClient(servers.port(0)));
    for (int i = 0; i < 5; i++) {
      String heartBeats = "\n".repeat(FRAME_BYTES / 2);
      String padding = "padding:" + "x".repeat(FRAME_BYTES * 3 / 4);
      assertThat(
              stomp.ask(
                  heartBeats + "SUBSCRIBE",
                  "id:" + i,
                  "receipt:1",
                  "destination:pims.view.none",
                  padding))
          .startsWith("RECEIPT");
    }
  }

  @Test
  void aStompBodyFullOfNulsIsOneFrame() throws Exception {
    double hits = servers.metric(0, FRAME_HITS);
    byte[] head = "CONNECT\ncontent-length:9999999\n\n".getBytes(US_ASCII);
    Socket socket = send(Arrays.copyOf(head, FRAME_BYTES + 1));
    await().until(() -> isClosed(socket));
    assertThat(servers.metric(0, FRAME_HITS)).isEqualTo(hits + 1);
  }

  @Test
  void aMessageInFragmentsCountsAsOneFrame() throws Exception {
    double hits = servers.metric(0, FRAME_HITS);
    var session = resources.add(new JmsSubscriber(servers.port(0))).session;
    var message = session.createBytesMessage();
    message.writeBytes(new byte[2 * FRAME_BYTES]);
    assertThatThrownBy(
            () -> session.createProducer(null).send(session.createTopic("pims.positions"), message))
        .isInstanceOf(JMSException.class);
    assertThat(servers.metric(0, FRAME_HITS)).isEqualTo(hits + 1);

    var sender =
        resources
            .add(Client.create())
            .connect("127.0.0.1", servers.port(0) + 3)
            .openAnonymousSender();
    assertThatThrownBy(
            () ->
                sender
                    .send(Message.create(new byte[2 * FRAME_BYTES]).to("pims.positions"))
                    .awaitAccepted())
        .isInstanceOf(ClientException.class);
    assertThat(servers.metric(0, FRAME_HITS)).isEqualTo(hits + 2);
  }

  @Test
  void anotherServersLinkMaySendLargerFrames() throws Exception {
    double hits = servers.metric(0, FRAME_HITS);
    // The link announces this selector at two bytes a character.
    String selector = "name <> '" + "x".repeat(FRAME_BYTES * 6 / 10) + "'";
    StompClient stomp = resources.add(new StompClient(servers.port(1)));
    assertThat(stomp.subscribe("pims.positions", selector)).startsWith("RECEIPT");
    String id = servers.connect(0).register("'pos':[0,0],'aura':0");
    assertThat(stomp.next()).contains(id);
    assertThat(servers.metric(0, FRAME_HITS)).isEqualTo(hits);
  }

  private MessageConsumer subscribe() throws JMSException {
    return resources.add(new JmsSubscriber(servers.port(0))).subscribe("pims.positions", null);
  }

  private static void assertHearsOtherServer(MessageConsumer consumer) throws JMSException {
    String id = servers.connect(1).register("'pos':[0,0],'aura':0");
    assertThat(JmsSubscriber.next(consumer).getText()).contains(id);
  }

  private Socket send(byte[] bytes) throws IOException {
    Socket socket =
        resources.add(new Socket(InetAddress.getLoopbackAddress(), servers.port(0) + 3));
    socket.setSoTimeout(1);
    socket.getOutputStream().write(bytes);
    return socket;
  }

  private static boolean isClosed(Socket socket) {
    try {
      socket.getInputStream().readAllBytes();
      return true;
    } catch (SocketTimeoutException stillOpen) {
      return false;
    } catch (IOException reset) {
      return true;
    }
  }
}
