package io.pims.server;

import static org.awaitility.Awaitility.await;

import io.pims.testing.FreePorts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Real servers on free ports, and the clients connected to them. */
final class TestServers implements AutoCloseable {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Path folder;
  private final int basePort;
  private final Map<Integer, Server> running = new TreeMap<>();
  private final List<JsonClient> clients = new ArrayList<>();

  TestServers(Path folder, int most) {
    this.folder = folder;
    basePort = FreePorts.block(4 * most);
  }

  int port(int server) {
    return basePort + 4 * server;
  }

  List<InetSocketAddress> addresses(int... servers) {
    return Arrays.stream(servers)
        .mapToObj(server -> new InetSocketAddress(InetAddress.getLoopbackAddress(), port(server)))
        .toList();
  }

  Server start(int server, Consumer<ServerSettings.Builder> changes) {
    ServerSettings.Builder settings =
        ServerSettings.builder()
            .name("s" + server)
            .port(port(server))
            .data(folder.resolve("s" + server));
    changes.accept(settings);
    try {
      running.put(server, Server.start(settings.build()));
    } catch (StartException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
    return running.get(server);
  }

  Server start(int server, int... join) {
    return start(server, settings -> settings.join(addresses(join)));
  }

  void stop(int server) {
    running.remove(server).close();
  }

  void awaitFormed() {
    await()
        .atMost(Duration.ofSeconds(60))
        .until(
            () ->
                running.values().stream().allMatch(server -> server.peers() == running.size() - 1));
  }

  JsonClient socket(int server) {
    clients.add(new JsonClient(port(server)));
    return clients.get(clients.size() - 1);
  }

  JsonClient connect(int server) {
    return socket(server).hello("'linger':0");
  }

  /** The value of one series, named as in the Prometheus text. */
  double metric(int server, String series) {
    return running
        .get(server)
        .metrics()
        .lines()
        .filter(line -> line.startsWith(series + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .findFirst()
        .orElseThrow();
  }

  HttpRequest.Builder request(int server, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + (port(server) + 1) + path));
  }

  static HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  void dropClients() {
    clients.forEach(JsonClient::close);
    clients.clear();
  }

  @Override
  public void close() {
    dropClients();
    running.values().forEach(Server::close);
  }
}
