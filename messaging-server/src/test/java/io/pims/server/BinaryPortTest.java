package io.pims.server;

import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.Preamble;
import io.pims.wire.datagram.Datagram;
import io.pims.wire.datagram.DatagramSigner;
import io.pims.wire.datagram.FrameBatch;
import io.pims.wire.datagram.Receipt;
import io.pims.wire.datagram.Ticket;
import java.io.IOException;
import java.math.BigInteger;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What port P does with frames and datagrams that no client library would send. */
class BinaryPortTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static TestServers servers;

  @BeforeAll
  static void start(@TempDir Path folder) {
    servers = new TestServers(folder, 1);
    servers.start(0);
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @Test
  void framesMayComeAByteAtATimeAndABadOneChangesNothing() throws Exception {
    try (FrameSocket client = new FrameSocket(servers.port(0), Preamble.STREAM, 1)) {
      for (byte next : FrameSocket.encode(Command.Hello.DEFAULT)) {
        client.write(new byte[] {next});
      }
      assertThat(client.next()).isInstanceOf(Delivery.Welcome.class);
      client.write(HexFormat.of().parseHex("00" + "0702098094ebdc03" + "020701"));
      assertThat(client.next())
          .extracting("req", "code")
          .containsExactly(BigInteger.valueOf(9), ErrorCode.MALFORMED);
      assertThat(client.next()).isEqualTo(new Delivery.Ok(ONE));
    }
  }

  @Test
  void aHeaderThatClaimsTwoGigabytesEndsTheConnection() throws Exception {
    try (FrameSocket client = new FrameSocket(servers.port(0), Preamble.STREAM, 1)) {
      client.write(HexFormat.of().parseHex("ffffffff07"));
      assertThat(client.next())
          .isEqualTo(
              new Delivery.Error(null, ErrorCode.LIMIT, "a frame must be at most 1048576 bytes"));
      assertThat(client.frame()).isNull();
      assertThat(servers.metric(0, "pims_limits_hit_total{limit=\"message-bytes\"}")).isOne();
    }
  }

  @Test
  void anotherVersionIsRefusedByName() throws Exception {
    try (FrameSocket client = new FrameSocket(servers.port(0), Preamble.STREAM, 2)) {
      assertThat(client.next()).extracting("message").isEqualTo("version must be 1, got 2");
      assertThat(client.frame()).isNull();
    }
  }

  @Test
  void onlyADatagramWithTheSecretMovesAnObjectOrGetsAnAnswer() throws Exception {
    try (UdpClient client = new UdpClient();
        DatagramSocket stranger = new DatagramSocket(0, LOOPBACK);
        DatagramSocket own = new DatagramSocket(0, LOOPBACK)) {
      Ticket guess = new Ticket(client.ticket.number(), 1200, Payload.of(new byte[16]));
      assertIgnored(
          "forged",
          stranger,
          new DatagramSigner(guess, DatagramSigner.End.CLIENT).sign(client.move(3, 1)));
      assertIgnored("unknown", stranger, new byte[] {1});
      assertIgnored("unknown", stranger, new byte[1500]);

      byte[] genuine = client.seal.sign(client.move(3, 2));
      send(own, genuine);
      client.awaitReceipt(own, 3);
      assertIgnored("duplicate", stranger, genuine);
      client.stream(4, new Command.Sync(ONE));
      client.awaitReceipt(own, 4);

      assertSilent(stranger);
      assertThat(client.position()).isEqualTo("[2,0,0]");
    }
  }

  @Test
  void theSecretIsNoProofOfAnotherHost() throws Exception {
    try (UdpClient client = new UdpClient();
        DatagramSocket elsewhere = secondLoopbackSocket();
        DatagramSocket own = new DatagramSocket(0, LOOPBACK)) {
      assertIgnored("foreign", elsewhere, client.seal.sign(client.move(3, 1)));
      send(
          own,
          client.seal.sign(new Datagram(new Receipt(1, 0), 0, new FrameBatch(0, new byte[0]))));
      assertThat(client.receive(own).receipt().upTo()).isEqualTo(2);
      assertSilent(elsewhere);
      assertThat(client.position()).isEqualTo("[0,0,0]");
    }
  }

  @Test
  void aMovePassesAMissingOneWhichThenCannotUndoIt() throws Exception {
    try (UdpClient client = new UdpClient();
        DatagramSocket own = new DatagramSocket(0, LOOPBACK)) {
      send(own, client.seal.sign(client.move(4, 4)));
      client.awaitReceipt(own, 4);
      assertThat(client.position()).isEqualTo("[4,0,0]");
      assertIgnored("early", own, client.seal.sign(client.move(66, 66)));
      send(own, client.seal.sign(client.move(3, 3)));
      client.awaitReceipt(own, 3);
      assertThat(client.position()).isEqualTo("[4,0,0]");
      assertThat(servers.metric(0, "pims_datagrams_stale_moves_total")).isOne();
    }
  }

  @Test
  void aDatagramMayHoldOnlyMovesAndTheStreamMaySkipNoBatch() throws Exception {
    try (UdpClient client = new UdpClient();
        DatagramSocket own = new DatagramSocket(0, LOOPBACK)) {
      FrameBatch bye = new FrameBatch(3, FrameSocket.encode(new Command.Bye(null)));
      send(own, client.seal.sign(new Datagram(new Receipt(0, 0), 2, bye)));
      assertThat(client.next()).extracting("message").isEqualTo("a datagram must hold only moves");
      client.stream(5, new Command.Sync(ONE));
      assertThat(client.next())
          .extracting("message")
          .isEqualTo("batch 4 must come before batch 5 on the stream");
      assertThat(client.socket.frame()).isNull();
    }
  }

  private static DatagramSocket secondLoopbackSocket() throws IOException {
    try {
      return new DatagramSocket(0, InetAddress.getByAddress(new byte[] {127, 0, 0, 2}));
    } catch (BindException e) {
      return Assumptions.abort("this system has no second loopback address");
    }
  }

  private static void assertIgnored(String reason, DatagramSocket from, byte[] bytes)
      throws IOException {
    String series = "pims_datagrams_ignored_total{reason=\"" + reason + "\"}";
    double before = servers.metric(0, series);
    send(from, bytes);
    await().atMost(Duration.ofSeconds(30)).until(() -> servers.metric(0, series) == before + 1);
  }

  private static void assertSilent(DatagramSocket socket) throws IOException {
    socket.setSoTimeout(1);
    assertThatThrownBy(() -> socket.receive(new DatagramPacket(new byte[1], 1)))
        .isInstanceOf(SocketTimeoutException.class);
  }

  private static void send(DatagramSocket from, byte[] bytes) throws IOException {
    from.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, servers.port(0)));
  }

  /** Has said hello in batch 1, and registered an object in batch 2. */
  private static final class UdpClient implements AutoCloseable {
    final FrameSocket socket = new FrameSocket(servers.port(0), Preamble.DATAGRAMS, 1);
    final Ticket ticket = Ticket.read(socket.frame());
    final DatagramSigner seal = new DatagramSigner(ticket, DatagramSigner.End.CLIENT);
    private final JsonClient watcher = servers.connect(0);
    private final String id;

    UdpClient() throws IOException, Refusal {
      stream(1, Command.Hello.DEFAULT);
      next();
      stream(2, new Command.Register(ONE, List.of(GivenFields.of(new Triple(0, 0, 0), 0))));
      id = ((Delivery.Registered) next()).ids().get(0);
      // It only senses, so that the client has nothing in view.
      watcher.register("'pos':[0,0],'senses':{'presence':100}");
    }

    void stream(long number, Command command) throws IOException {
      socket.write(new FrameBatch(number, FrameSocket.encode(command)).toFrame());
    }

    /** The first delivery in the next batch that has more than news of other tests' objects. */
    Delivery next() throws IOException, Refusal {
      while (true) {
        for (FrameReader frames = FrameBatch.read(socket.frame()).reader();
            frames.remaining() > 0; ) {
          Delivery delivery = socket.decode(frames.frame());
          if (!(delivery instanceof Delivery.Enter || delivery instanceof Delivery.Leave)) {
            return delivery;
          }
        }
      }
    }

    Datagram move(long number, double x) {
      Command move = new Command.Move(null, List.of(Motion.to(id, new Triple(x, 0, 0))));
      return new Datagram(new Receipt(0, 0), 2, new FrameBatch(number, FrameSocket.encode(move)));
    }

    Datagram receive(DatagramSocket at) throws IOException {
      DatagramPacket packet = new DatagramPacket(new byte[1200], 1200);
      at.setSoTimeout(30_000);
      at.receive(packet);
      return seal.open(Arrays.copyOf(packet.getData(), packet.getLength()));
    }

    Receipt awaitReceipt(DatagramSocket at, long number) throws IOException {
      Receipt receipt = receive(at).receipt();
      return receipt.covers(number) ? receipt : awaitReceipt(at, number);
    }

    String position() {
      watcher.sync();
      return watcher.field(id, "pos");
    }

    @Override
    public void close() throws IOException {
      socket.close();
      watcher.close();
    }
  }
}
