package io.pims.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is particular to WebSockets, through a bare socket. */
class WebSocketTest {
  private static final int CONTINUATION = 0;
  private static final int TEXT = 1;
  private static final int BINARY = 2;
  private static final int CLOSE = 8;
  private static final int PING = 9;
  private static final int PONG = 10;
  private static final int FINAL = 0x80;
  private static final int MOST_BYTES = 200_000;
  private static final String HELLO = "{\"op\":\"hello\"}";
  private static final String SYNC = "{\"op\":\"sync\",\"req\":7}";

  private static TestServers servers;

  @BeforeAll
  static void start(@TempDir Path folder) {
    servers = new TestServers(folder, 1);
    List<String> origins = List.of("HTTPS://Game.example:443/", "http://localhost:8000");
    servers.start(0, settings -> settings.allowOrigins(origins).limit("message-bytes", MOST_BYTES));
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://game.example",
        "http://localhost:8000",
        "http://127.0.0.1:OWN",
        "http://localhost:OWN"
      })
  void itsOwnPagesAndAllowedOnesConnect(String origin) throws IOException {
    try (Peer peer = new Peer("Origin: " + origin)) {
      assertThat(peer.status).isEqualTo(101);
      assertThat(peer.ask(HELLO)).contains("welcome");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://game.example",
        "https://game.example.org",
        "http://localhost:8001",
        "null",
        "",
        "http://host.example:OWN"
      })
  void otherPagesAreRefusedAndCountedEvenIfTheHostHeaderAgrees(String origin) throws IOException {
    double before = servers.metric(0, "pims_origins_refused_total");
    try (Peer peer = new Peer("Origin: " + origin)) {
      assertThat(peer.status).isEqualTo(403);
    }
    assertThat(servers.metric(0, "pims_origins_refused_total")).isEqualTo(before + 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "example.com",
        "localhost:8000",
        "https://example.com/game",
        "https://*.example.com",
        ""
      })
  void aSettingThatIsNoOriginIsNamed(String origin) {
    assertThatThrownBy(() -> ServerSettings.builder().allowOrigins(List.of(origin)).build())
        .hasMessageContainingAll("allow-origin", '"' + origin + '"');
  }

  @Test
  void aStarAllowsEveryPage() {
    ServerSettings settings = ServerSettings.builder().allowOrigins(List.of("*")).build();
    assertThat(settings.origins.allow("https://example.com")).isTrue();
  }

  @Test
  void aPlainRequestIsToldWhatThePathIsFor() throws Exception {
    var response = TestServers.send(servers.request(0, "/ws"));
    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(response.body()).contains("WebSocket");
  }

  @Test
  void aMessageMayComeInPartsWithAPingBetween() throws IOException {
    try (Peer peer = new Peer()) {
      peer.send(TEXT, HELLO.substring(0, 5));
      peer.send(FINAL | PING, "there?");
      assertThat(peer.next(PONG)).asString(UTF_8).isEqualTo("there?");
      peer.send(FINAL | CONTINUATION, HELLO.substring(5));
      assertThat(peer.text()).contains("welcome");
    }
  }

  @Test
  void aBadMessageChangesNothing() throws IOException {
    try (Peer peer = new Peer()) {
      peer.ask(HELLO);
      assertThat(peer.ask(SYNC + "\n" + SYNC)).contains("malformed");
      assertThat(peer.ask("")).contains("malformed");
      peer.send(FINAL | BINARY, SYNC);
      assertThat(peer.text()).contains("malformed", "must be text");
      assertThat(peer.ask(SYNC)).isEqualTo("{\"op\":\"ok\",\"req\":7}");
    }
  }

  @Test
  void aMessageAtTheLimitPassesAndOneInPartsBeyondItCloses() throws IOException {
    try (Peer peer = new Peer()) {
      assertThat(peer.ask(HELLO + " ".repeat(MOST_BYTES - HELLO.length()))).contains("welcome");
      peer.send(TEXT, " ".repeat(MOST_BYTES));
      peer.send(CONTINUATION, " ");
      assertThat(peer.text()).contains("\"limit\"", MOST_BYTES + " bytes");
      peer.expectClose(1009);
    }
  }

  @Test
  void aHeaderThatClaimsGigabytesIsRefusedAtOnce() throws IOException {
    try (Peer peer = new Peer()) {
      peer.header(FINAL | TEXT, 2L << 30);
      assertThat(peer.text()).contains("\"limit\"");
      peer.expectClose(1009);
    }
  }

  @Test
  void brokenFramingIsExplainedAndCloses() throws IOException {
    try (Peer peer = new Peer()) {
      peer.send(FINAL | CONTINUATION, HELLO);
      assertThat(peer.text()).contains("malformed", "bad WebSocket frame");
      peer.expectClose(1002);
    }
  }

  @Test
  void aCloseIsAnsweredAndLeavesTheObjectsToLinger() throws IOException {
    String secret;
    try (Peer peer = new Peer()) {
      secret =
          new ObjectMapper()
              .readTree(peer.ask("{\"op\":\"hello\",\"linger\":600}"))
              .get("resume")
              .asText();
      peer.ask("{\"op\":\"register\",\"objects\":[{\"pos\":[0,0],\"aura\":1}]}");
      peer.send(FINAL | CLOSE, "");
      peer.expectClose(1000);
    }
    assertThat(servers.socket(0).hello("'resume':'" + secret + "'").welcome.get("objects"))
        .hasSize(1);
  }

  private static final class Peer implements AutoCloseable {
    final int status;
    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;

    Peer(String... headers) throws IOException {
      int port = servers.port(0) + 1;
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setSoTimeout(30_000);
      socket.setTcpNoDelay(true);
      in = new DataInputStream(socket.getInputStream());
      out = new DataOutputStream(socket.getOutputStream());
      List<String> lines =
          new ArrayList<>(
              List.of(
                  "GET /ws HTTP/1.1",
                  "Host: host.example:OWN",
                  "Connection: Upgrade",
                  "Upgrade: websocket",
                  "Sec-WebSocket-Version: 13",
                  "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="));
      lines.addAll(List.of(headers));
      out.write(
          (String.join("\r\n", lines) + "\r\n\r\n").replace("OWN", "" + port).getBytes(UTF_8));
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0) {
        head.append((char) in.readUnsignedByte());
      }
      status = Integer.parseInt(head.substring(9, 12));
    }

    /** With a mask of zeros, which leaves the payload as it is. */
    void header(int first, long length) throws IOException {
      out.write(first);
      if (length < 126) {
        out.write(0x80 | (int) length);
      } else if (length < 65_536) {
        out.write(0x80 | 126);
        out.writeShort((int) length);
      } else {
        out.write(0x80 | 127);
        out.writeLong(length);
      }
      out.writeInt(0);
    }

    void send(int first, String payload) throws IOException {
      header(first, payload.length());
      out.write(payload.getBytes(UTF_8));
    }

    String ask(String message) throws IOException {
      send(FINAL | TEXT, message);
      return text();
    }

    String text() throws IOException {
      return new String(next(TEXT), UTF_8);
    }

    byte[] next(int opcode) throws IOException {
      assertThat(in.readUnsignedByte()).isEqualTo(FINAL | opcode);
      int length = in.readUnsignedByte();
      return in.readNBytes(length < 126 ? length : in.readUnsignedShort());
    }

    void expectClose(int code) throws IOException {
      assertThat((int) ByteBuffer.wrap(next(CLOSE)).getShort()).isEqualTo(code);
      assertThat(in.read()).isEqualTo(-1);
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
