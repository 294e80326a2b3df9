package io.pims.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A bare socket that keeps the view a server describes, and fails on any breach of the stream. */
final class JsonClient implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Who sees whom, as {@code [observer, id]}. */
  final Set<List<String>> pairs = new HashSet<>();

  /** Each seen object's last enter, with the later updates laid over it. */
  final Map<String, Map<String, JsonNode>> known = new HashMap<>();

  final List<JsonNode> received = new ArrayList<>();
  final Socket socket;
  JsonNode welcome;
  private final BufferedReader in;

  JsonClient(int port) {
    try {
      socket = new Socket();
      socket.setReceiveBufferSize(64 * 1024);
      socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      socket.setSoTimeout(30_000);
      socket.setTcpNoDelay(true);
      in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** In everything sent from here, single quotes stand for double ones. */
  JsonClient hello(String fields) {
    welcome = ask("{'op':'hello'," + fields + "}");
    assertThat(welcome.path("op").asText()).as("%s", welcome).isEqualTo("welcome");
    return this;
  }

  String secret() {
    return welcome.get("resume").asText();
  }

  String register(String fields) {
    return registerAll(1, i -> fields).get(0);
  }

  List<String> registerAll(int count, IntFunction<String> fields) {
    String objects =
        IntStream.range(0, count)
            .mapToObj(i -> "{" + fields.apply(i) + "}")
            .collect(Collectors.joining(","));
    JsonNode answer = ask("{'op':'register','req':1,'objects':[" + objects + "]}");
    assertThat(answer.path("ids")).as("%s", answer).hasSize(count);
    return texts(answer.get("ids"));
  }

  void move(String id, String fields) {
    send("{'op':'move','moves':[{'id':'" + id + "'," + fields + "}]}");
  }

  void ok(String line) {
    JsonNode answer = ask(line);
    assertThat(answer.path("op").asText()).as("%s", answer).isEqualTo("ok");
  }

  void sync() {
    ok("{'op':'sync','req':9}");
  }

  JsonNode ask(String line) {
    send(line);
    return answer();
  }

  void send(String line) {
    write(line.replace('\'', '"') + "\n");
  }

  void write(String text) {
    try {
      socket.getOutputStream().write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads up to the next message that isn't about the view; null if the server closes first. */
  JsonNode answer() {
    JsonNode message = next();
    while (message != null
        && Set.of("enter", "update", "leave", "event").contains(message.get("op").asText())) {
      message = next();
    }
    return message;
  }

  /** Null once the server has closed. */
  JsonNode next() {
    try {
      String line = in.readLine();
      return line == null ? null : take(JSON.readTree(line));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean hasInput() throws IOException {
    return in.ready();
  }

  List<JsonNode> all(String op) {
    return received.stream().filter(message -> message.get("op").asText().equals(op)).toList();
  }

  String field(String id, String field) {
    return String.valueOf(known.get(id).get(field)).replace('"', '\'');
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private JsonNode take(JsonNode message) {
    received.add(message);
    String id = message.path("id").asText();
    List<String> pair = List.of(message.path("observer").asText(), id);
    switch (message.get("op").asText()) {
      case "enter" -> {
        assertThat(pairs.add(pair)).as("first enter: %s", message).isTrue();
        known.put(id, new HashMap<>());
        message.forEachEntry(known.get(id)::put);
      }
      case "update" -> {
        assertThat(pairs.stream().anyMatch(seen -> seen.get(1).equals(id)))
            .as("seen: %s", message)
            .isTrue();
        message.forEachEntry(known.get(id)::put);
      }
      case "leave" -> assertThat(pairs.remove(pair)).as("entered: %s", message).isTrue();
      default -> {}
    }
    return message;
  }
}
