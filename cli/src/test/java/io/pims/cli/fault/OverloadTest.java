package io.pims.cli.fault;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.client.ClientOptions;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.RefusedException;
import io.pims.client.Vector;
import io.pims.wire.binary.Preamble;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * One process with a heap of 512 MiB and default limits. After each abuse, the others' views are
 * exact.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OverloadTest {
  private static final byte[] MEBIBYTE = "x".repeat(1 << 20).getBytes(UTF_8);

  private final WanderingClients crowd = new WanderingClients();
  private final List<Socket> sockets = new ArrayList<>();
  private ChildCluster servers;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    servers = new ChildCluster(folder, 1, server -> List.of());
    servers.startAll();
    for (int i = 0; i < 20; i++) {
      crowd.join(servers.urls(0), ClientOptions.defaults());
    }
  }

  @AfterAll
  void stop() throws IOException {
    crowd.close();
    servers.close();
  }

  @AfterEach
  void theOthersWereServed() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    sockets.clear();
    crowd.assertExact();
    assertThat(crowd.reconnects).hasValue(0);
  }

  private Socket open(int portAbove) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), servers.port(0) + portAbove);
    socket.setSoTimeout((int) ChildCluster.TIMEOUT.toMillis());
    sockets.add(socket);
    return socket;
  }

  private static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void aLineLongerThanTheHeap() throws IOException {
    Socket socket = open(0);
    for (int i = 0; i < 600; i++) {
      socket.getOutputStream().write(MEBIBYTE);
    }
    assertThat(rest(socket)).contains("a line must be at most 1048576 bytes");
  }

  @Test
  void aStompFrameThatNeverEnds() throws IOException {
    OutputStream out = open(3).getOutputStream();
    out.write("CONNECT\naccept-version:1.2\nhost:".getBytes(UTF_8));
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 32; i++) {
                out.write(MEBIBYTE);
              }
            })
        .isInstanceOf(SocketException.class);
  }

  @Test
  void deepNesting() throws IOException {
    Socket socket = open(0);
    socket
        .getOutputStream()
        .write(("{\"op\":\"move\",\"moves\":" + "[".repeat(500_000) + "\n").getBytes(UTF_8));
    socket.shutdownOutput();
    assertThat(rest(socket)).contains("\"op\":\"error\"");
  }

  @Test
  void headersThatClaimTwoGigabytes() throws IOException {
    Socket binary = open(0);
    binary
        .getOutputStream()
        .write(new byte[] {Preamble.STREAM, Preamble.VERSION, -1, -1, -1, -1, 7});
    assertThat(rest(binary)).contains("a frame must be at most 1048576 bytes");
    Socket giop = open(2);
    giop.getOutputStream().write(new byte[] {'G', 'I', 'O', 'P', 1, 2, 0, 0, 0x7f, -1, -1, 0});
    assertThat(rest(giop)).hasSizeLessThan(100);
  }

  @Test
  void unfinishedLinesThatTogetherPassTheHeap() throws Exception {
    for (int i = 0; i < 700; i++) {
      try {
        open(0).getOutputStream().write(MEBIBYTE, 0, MEBIBYTE.length - 1);
      } catch (SocketException evicted) {
        // The server evicted this connection, as its oldest, before the write ended.
      }
    }
    await()
        .atMost(ChildCluster.TIMEOUT)
        .until(() -> servers.metric(0, "pims_limits_hit_total{limit=\"total-input-bytes\"}") > 300);
  }

  @Test
  void connectionsThatNeverSayHello() throws IOException {
    for (int i = 0; i < 500; i++) {
      open(0).getOutputStream().write("\n".repeat(i % 2).getBytes(UTF_8));
    }
    crowd.assertExact();
    for (Socket socket : sockets) {
      assertThat(rest(socket)).contains("no hello within 10 s");
    }
  }

  @Test
  void aClientThatFloodsAndNeverReads() throws Exception {
    Socket socket = open(0);
    socket.getOutputStream().write("{\"op\":\"hello\"}\n".getBytes(UTF_8));
    byte[] burst =
        "{\"op\":\"move\",\"moves\":[{\"id\":\"nobody\",\"pos\":[1,2]}]}\n"
            .repeat(20_000)
            .getBytes(UTF_8);
    while (servers.metric(0, "pims_disconnects_total{reason=\"slow_consumer\"}") == 0) {
      socket.getOutputStream().write(burst);
      crowd.assertExact();
    }
  }

  @Test
  void fiftyThousandObjectsOnOneSpot() throws Exception {
    NewObject stacked = NewObject.of(Vector.of(0, 0), 1).withWorld("tin");
    ClientOptions options =
        ClientOptions.defaults()
            .withReconnect(Duration.ZERO)
            .withAnswerTimeout(ChildCluster.TIMEOUT);
    try (PimsClient greedy = PimsClient.connect(servers.urls(0), options)) {
      assertThatThrownBy(() -> greedy.register(Collections.nCopies(50_000, stacked)))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("pairs in view");
      greedy.sync();
      assertThat(servers.metric(0, "pims_objects")).isEqualTo(20);
    }
  }
}
