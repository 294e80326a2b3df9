package io.pims.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.idl.IdsHolder;
import io.pims.idl.ServiceHelper;
import io.pims.idl.Session;
import io.pims.server.net.Iiop;
import io.pims.transport.iiop.Endpoint;
import io.pims.wire.Command;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Triple;
import io.pims.wire.corba.IdlCommands;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The total bound on unfinished messages, on port P+2 of a cluster on the CORBA channel. */
class IiopInputTest {
  private static final String HITS = "pims_limits_hit_total{limit=\"total-input-bytes\"}";
  private static final int LIMIT_BYTES = 1 << 20;

  /** Three of these fit in the limit, and a fourth does not. */
  private static final int LARGE_BYTES = 300_000;

  private static final int MORE_FRAGMENTS = 2;

  private final List<Socket> sockets = new ArrayList<>();
  private final Endpoint orb = Endpoint.calling(64 << 20, Duration.ofMinutes(1));
  private TestServers servers;

  @BeforeEach
  void start(@TempDir Path folder) {
    servers = new TestServers(folder, 2);
    startServer(0);
  }

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    orb.close();
    servers.close();
  }

  @ParameterizedTest(name = "in fragments: {0}")
  @ValueSource(booleans = {false, true})
  void onlyAsManyStalledConnectionsStayAsFit(boolean inFragments) throws IOException {
    for (int i = 0; i < 12; i++) {
      // Fragments count double, as their buffers grow by doubling.
      send(inFragments ? request(MORE_FRAGMENTS, LARGE_BYTES / 2, 0) : request(0, LARGE_BYTES, 1));
    }

    awaitHits(9);
    await().until(() -> sockets.stream().filter(IiopInputTest::isOpen).count() == 3);
  }

  @Test
  void smallMessagesNeverCount() throws IOException {
    for (int i = 0; i < 300; i++) {
      send(request(0, 4000, 1));
    }
    List<Socket> small = List.copyOf(sockets);
    stall(4);

    awaitHits(1);
    assertThat(small).allMatch(IiopInputTest::isOpen);
  }

  @Test
  void theClusterAndAClientWithLargeCallsGoOn() throws Exception {
    startServer(1);
    servers.awaitFormed();
    JsonClient watcher = servers.connect(0);
    watcher.ask("{'op':'register','objects':[{'pos':[0,0],'aura':5}]}");
    Session session = connect(0);
    Session remote = connect(1);
    stall(12);
    awaitHits(9);

    // Too large for the room that is left, so a stalled connection must give way.
    assertThat(register(session, 3000, 1e6)).hasSize(3000);
    assertThat(servers.metric(0, HITS)).isGreaterThan(9);
    String[] ids = register(remote, 300, 1);

    List<String> entered = new ArrayList<>();
    while (entered.size() < ids.length) {
      entered.add(watcher.next().path("id").asText());
    }
    assertThat(entered).containsExactlyInAnyOrder(ids);
    assertThat(session.sync().number).isPositive();
    // Every hit was a stalled connection.
    long closed = sockets.stream().filter(socket -> !isOpen(socket)).count();
    assertThat(servers.metric(0, HITS)).isEqualTo((double) closed);
  }

  private void startServer(int server) {
    servers.start(
        server,
        settings ->
            settings
                .channel(ChannelKind.CORBA)
                .join(servers.addresses(0))
                .limit("total-input-bytes", LIMIT_BYTES));
  }

  private InetSocketAddress address(int server) {
    return Iiop.address(servers.addresses(server).get(0));
  }

  private Session connect(int server) throws Exception {
    return ServiceHelper.unchecked_narrow(orb.locate(address(server), "Pims".getBytes(US_ASCII)))
        .connect(IdlCommands.greeting(Command.Hello.DEFAULT), null)
        .client;
  }

  /** The objects can be seen, but see nothing themselves. */
  private static String[] register(Session session, int count, double x) throws Exception {
    GivenFields object =
        GivenFields.NONE
            .with(Field.POS, new Triple(x, 0, 0))
            .with(Field.EMITS, Map.of("presence", 0.0));
    IdsHolder ids = new IdsHolder();
    session.register_objects(
        IdlCommands.objects(new Command.Register(null, Collections.nCopies(count, object))), ids);
    return ids.value;
  }

  private void stall(int connections) throws IOException {
    for (int i = 0; i < connections; i++) {
      send(request(0, LARGE_BYTES, 1));
    }
  }

  private void send(byte[] bytes) throws IOException {
    Socket socket = new Socket(address(0).getAddress(), address(0).getPort());
    sockets.add(socket);
    socket.setSoTimeout(1);
    try {
      socket.getOutputStream().write(bytes);
    } catch (SocketException evictedAlready) {
      // Counted like any other eviction.
    }
  }

  private void awaitHits(int count) {
    await().atMost(Duration.ofSeconds(30)).until(() -> servers.metric(0, HITS) == count);
  }

  /** A GIOP 1.2 request of zeros, less its last {@code missing} bytes. */
  private static byte[] request(int flags, int bodyBytes, int missing) {
    ByteBuffer header = ByteBuffer.allocate(12).put("GIOP\1\2".getBytes(US_ASCII));
    header.put((byte) flags).put((byte) 0).putInt(bodyBytes);
    return Arrays.copyOf(header.array(), 12 + bodyBytes - missing);
  }

  private static boolean isOpen(Socket socket) {
    try {
      return socket.getInputStream().read() >= 0;
    } catch (SocketTimeoutException silent) {
      return true;
    } catch (IOException reset) {
      return false;
    }
  }
}
