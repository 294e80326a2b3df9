package io.pims.cli.fault;

import static org.awaitility.Awaitility.await;

import io.pims.cli.Pims;
import io.pims.testing.ChildJvm;
import io.pims.testing.FreePorts;
import io.pims.testing.Relay;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** {@code pims serve} in processes of their own, to be killed, paused and started again. */
final class ChildCluster implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofSeconds(90);

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Path folder;
  private final int firstPort;
  private final Process[] processes;
  private final IntFunction<List<String>> flags;
  private final Map<Integer, List<Relay>> relays = new HashMap<>();

  ChildCluster(Path folder, int count, IntFunction<List<String>> flags) {
    this.folder = folder;
    this.flags = flags;
    firstPort = FreePorts.block(8 * count);
    processes = new Process[count];
  }

  int port(int server) {
    return firstPort + 8 * server;
  }

  /** The URLs of these servers, for a client that tries them in this order. */
  String urls(int... servers) {
    return Arrays.stream(servers)
        .mapToObj(server -> "json://127.0.0.1:" + port(server))
        .collect(Collectors.joining(","));
  }

  /** Makes the servers reach each other only through relays. Call it before starting them. */
  void interposeRelays() throws IOException {
    for (int server = 0; server < processes.length; server++) {
      relays.put(server, new ArrayList<>());
      for (int port = port(server); port < port(server) + 4; port++) {
        relays.get(server).add(new Relay(port + 4, port));
      }
    }
  }

  /** The relays that carry what the others send to this server. */
  List<Relay> relaysTo(int server) {
    return relays.get(server);
  }

  void startAll() throws IOException {
    for (int server = 0; server < processes.length; server++) {
      launch(server);
    }
    awaitFormed();
  }

  void launch(int server) throws IOException {
    List<String> args =
        new ArrayList<>(List.of("serve", "--name", "s" + server, "--port", "" + port(server)));
    args.addAll(List.of("--data", folder.resolve("s" + server).toString()));
    args.addAll(List.of("--advertise", advertised(server)));
    args.addAll(List.of("--join", advertised((server + 1) % processes.length)));
    args.addAll(flags.apply(server));
    processes[server] = ChildJvm.start(Pims.class, args.toArray(String[]::new));
  }

  void awaitFormed() {
    for (int server = 0; server < processes.length; server++) {
      awaitPeers(server, processes.length - 1);
    }
  }

  void awaitPeers(int server, int peers) {
    await().atMost(TIMEOUT).ignoreExceptions().until(() -> metric(server, "pims_peers") == peers);
  }

  Process process(int server) {
    return processes[server];
  }

  void kill(int server) {
    processes[server].destroyForcibly().onExit().join();
  }

  /** Sends SIGTERM and returns the exit code. */
  int terminate(int server) {
    processes[server].destroy();
    return processes[server].onExit().join().exitValue();
  }

  /** The sum of a metric's series. */
  double metric(int server, String series) throws IOException, InterruptedException {
    URI uri = URI.create("http://127.0.0.1:" + (port(server) + 1) + "/metrics");
    return HTTP.send(
            HttpRequest.newBuilder(uri).timeout(TIMEOUT).build(),
            HttpResponse.BodyHandlers.ofLines())
        .body()
        .filter(line -> line.startsWith(series + " ") || line.startsWith(series + "{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow();
  }

  @Override
  public void close() throws IOException {
    IntStream.range(0, processes.length)
        .filter(server -> processes[server] != null)
        .forEach(this::kill);
    for (Relay relay : relays.values().stream().flatMap(List::stream).toList()) {
      relay.close();
    }
  }

  private String advertised(int server) {
    return "127.0.0.1:" + (port(server) + (relays.isEmpty() ? 0 : 4));
  }
}
