package io.pims.cli.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Outcome;
import io.pims.client.Change;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.RefusedException;
import io.pims.client.Vector;
import io.pims.lab.cluster.SyncBarrier;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.admin.map.MapFeed;
import java.io.IOException;
import java.net.URI;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds for any cluster with secrets. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class AccessBehaviour {
  static final Duration TIMEOUT = Duration.ofSeconds(60);

  GuardedCluster cluster;

  @AfterAll
  void stop() {
    cluster.close();
  }

  @ParameterizedTest
  @EnumSource(TransportKind.class)
  void everyGatewayNeedsATokenAndHoldsItsBearerToIt(TransportKind transport) {
    String url = cluster.url(0, transport);
    assertRefused(
        () -> PimsClient.connect(url, cluster.options()),
        RefusedException.Code.UNAUTHORIZED,
        "needs a token");
    assertRefused(
        () -> connect(url, cluster.token() + "A"), RefusedException.Code.UNAUTHORIZED, "signed");

    String world = transport.name();
    NewObject object = NewObject.of(Vector.of(0, 0), 5).withWorld(world);
    try (PimsClient client =
            connect(
                url,
                cluster.token("--world=" + world, "--kind=presence", "--radius=5", "--objects=2"));
        PimsClient other = connect(cluster.url(1, transport), cluster.token())) {
      String id = client.register(object);
      assertOutOfBounds(
          () -> client.register(List.of(object, object.withWorld("other"))),
          "objects[1] is in the world");
      assertOutOfBounds(() -> client.register(object.withSenses(Map.of("radio", 1.0))), "radio");
      assertOutOfBounds(() -> client.register(List.of(object, object)), "allows 2 objects");
      assertOutOfBounds(() -> client.change(Change.of(id).withMargin(1)), "reaches 6");

      String seen = other.register(object);
      other.move(seen, Vector.of(1, 1));
      SyncBarrier.pass(List.of(client, other));
      assertThat(client.objects()).containsExactly(id);
      assertThat(client.view().get(seen).position()).isEqualTo(Vector.of(1, 1));
    }
  }

  @Test
  void theTopicsAreForObserversOnly() throws Exception {
    String[] watch = {
      "watch", "--connect", cluster.address(0), "--world=watched", "--count=1", "--type="
    };
    assertThat(cluster.run(watch).err()).contains("observer's token");
    watch[5] = cluster.tokenFlag();
    assertThat(cluster.run(watch).err()).contains("observer's token");

    watch[5] = cluster.tokenFlag("--observer");
    CompletableFuture<Outcome> watching =
        CompletableFuture.supplyAsync(() -> cluster.run(watch), task -> new Thread(task).start());
    NewObject object = NewObject.of(Vector.of(0, 0), 1).withWorld("watched");
    try (PimsClient client = connect(cluster.url(1, TransportKind.TCP), cluster.token())) {
      client.register(object);
      await()
          .atMost(TIMEOUT)
          .until(
              () -> {
                client.deregister(client.register(object));
                return watching.isDone();
              });
    }
    assertThat(watching.join().out()).as(watching.join().err()).contains(",watched,");
  }

  @Test
  void theMapIsForObserversOnly() {
    assertThat(askForAPicture(cluster.token("--observer"))).isEqualTo("a picture");
    assertThat(askForAPicture(cluster.token())).contains("needs an observer's token");
    assertThat(askForAPicture("")).contains("needs an observer's token");
  }

  @Test
  void statusAndReplayWork() throws IOException {
    Outcome status = cluster.run("status", "--connect", cluster.address(0));
    assertThat(status.out()).as(status.err()).contains(cluster.address(1));
    assertThat(status.exitCode()).as(status.err()).isZero();

    Path file =
        Files.writeString(cluster.folder.resolve("walk.csv"), "id,time,x,y\na,1,0,0\nb,1,1,0\n");
    Outcome replay =
        cluster.run(
            "replay",
            file.toString(),
            "--aura=1",
            "--world=played",
            "--connect=" + cluster.address(0) + "," + cluster.address(1),
            cluster.tokenFlag("--world=played", "--radius=1"));
    assertThat(replay.out().lines()).as(replay.err()).containsExactly("a,b,first,last", "a,b,1,1");
  }

  @Test
  void theScaleExperimentBringsItsToken() throws IOException {
    for (String transport : List.of("tcp", "corba")) {
      String flags =
          "experiment scale --clients=4 --seconds=1 --warm-up=0 --transport=%s --connect=%s"
              .formatted(transport, cluster.address(0));
      String out = "--out=" + cluster.folder.resolve("scale-" + transport);
      Function<String, Outcome> run =
          token ->
              cluster.run(
                  Stream.concat(Stream.of(flags.split(" ")), Stream.of(out, token))
                      .toArray(String[]::new));
      Outcome admitted = run.apply(cluster.tokenFlag());
      assertThat(admitted.out().lines().skip(1))
          .as(admitted.err())
          .singleElement()
          .asString()
          .startsWith("2,4,");
      Outcome refused = run.apply(cluster.tokenFlag("--world=elsewhere"));
      assertThat(refused.exitCode()).isOne();
      assertThat(refused.err()).contains("world");
    }
  }

  @Test
  void noSecretReachesTheLogsTheMetricsOrTheDataFolder() throws IOException {
    String token = cluster.token();
    try (LogCapture log = new LogCapture();
        PimsClient client = connect(cluster.url(0, TransportKind.JSON), token)) {
      assertRefused(
          () -> connect(cluster.url(0, TransportKind.CORBA), token + "A"),
          RefusedException.Code.UNAUTHORIZED,
          "signed");
      assertThat(
              cluster
                  .run(
                      "watch",
                      "--connect",
                      cluster.address(0),
                      "--token-file=" + Files.writeString(cluster.folder.resolve("token"), token))
                  .exitCode())
          .isOne();
      client.register(NewObject.of(Vector.of(0, 0), 1).withWorld("stored-in-clear"));
      StringBuilder shown = new StringBuilder(cluster.servers.get(0).metrics()).append(log.text());
      assertThat(log.text()).isNotEmpty();
      try (Stream<Path> files = Files.walk(cluster.folder.resolve("s0"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          // The registry keeps some text as UTF-16.
          shown.append(Files.readString(file, ISO_8859_1).replace("\0", ""));
        }
      }
      assertThat(
              Stream.of(
                  "stored-in-clear",
                  token,
                  client.resumeSecret(),
                  GuardedCluster.TOKEN_SECRET,
                  GuardedCluster.CLUSTER_SECRET))
          .filteredOn(text -> shown.indexOf(text) >= 0)
          .containsExactly("stored-in-clear");
    }
  }

  /** Asks the map feed for a picture, as the server's own page does. */
  private String askForAPicture(String token) {
    CompletableFuture<String> outcome = new CompletableFuture<>();
    WebSocket.Listener listener =
        new WebSocket.Listener() {
          @Override
          public CompletionStage<?> onBinary(WebSocket socket, ByteBuffer data, boolean last) {
            outcome.complete("a picture");
            return null;
          }

          @Override
          public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            outcome.complete(reason);
            return null;
          }
        };
    String server = cluster.url(0, TransportKind.WS).replaceFirst("/ws$", "");
    WebSocket socket =
        cluster
            .http()
            .newWebSocketBuilder()
            .header("Origin", server.replaceFirst("^ws", "http"))
            .buildAsync(URI.create(server + MapFeed.PATH), listener)
            .join();
    socket.sendText("{\"version\":1,\"world\":\"\",\"token\":\"" + token + "\"}", true).join();
    try {
      return outcome.orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS).join();
    } finally {
      socket.abort();
    }
  }

  PimsClient connect(String url, String token) {
    return PimsClient.connect(url, cluster.options().withToken(token));
  }

  static void assertOutOfBounds(Runnable request, String message) {
    assertRefused(request, RefusedException.Code.LIMIT, message);
  }

  static void assertRefused(Runnable request, RefusedException.Code code, String message) {
    assertThatThrownBy(request::run)
        .isInstanceOfSatisfying(
            RefusedException.class, refusal -> assertThat(refusal.code()).isEqualTo(code))
        .hasMessageContaining(message);
  }
}
