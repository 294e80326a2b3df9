package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.testing.DatabaseServer;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Servers that start, join, stop and come back. */
class LifecycleTest {
  private Path folder;
  private TestServers servers;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    this.folder = folder;
    servers = new TestServers(folder, 2);
  }

  @AfterEach
  void stop() {
    servers.close();
  }

  @Test
  void aServerThatStopsAndComesBackWithoutJoinIsFoundWithItsObjects() {
    servers.start(0);
    JsonClient player = servers.socket(0).hello("'linger':600");
    String id = player.register("'pos':[90,0],'aura':1,'name':'pawn'");
    String gone = player.register("'pos':[0,0],'aura':1");
    player.ok("{'op':'deregister','req':1,'ids':['" + gone + "']}");
    player.ok("{'op':'change','req':2,'id':'" + id + "','aura':3}");
    player.move(id, "'pos':[4,0],'state':'moved'");
    servers.start(1, 0);
    JsonClient watcher = servers.connect(1);
    watcher.register("'pos':[0,0],'aura':1");
    assertThat(watcher.next().get("id").asText()).as("from the snapshot").isEqualTo(id);

    servers.stop(0);
    assertThat(player.answer().get("code").asText()).isEqualTo("unavailable");
    assertThat(watcher.next().get("reason").asText()).isEqualTo("lost");

    servers.start(0);
    assertThat(watcher.next().get("id").asText()).isEqualTo(id);
    assertThat(watcher.field(id, "pos") + watcher.field(id, "state") + watcher.field(id, "name"))
        .isEqualTo("[4,0,0]'moved''pawn'");
    JsonClient back = servers.socket(0).hello("'resume':'" + player.secret() + "'");
    assertThat(JsonClient.texts(back.welcome.get("objects"))).containsExactly(id);
    assertThat(back.register("'pos':[0,0],'aura':1"))
        .isNotIn(id, gone)
        .matches("[A-Za-z0-9-]{1,32}");
  }

  @Test
  void aServerWithAnotherFtIsRefusedWithTheReason() {
    Server member = servers.start(0);
    Server stranger =
        servers.start(
            1, settings -> settings.ft(Duration.ofSeconds(30)).join(servers.addresses(0)));
    assertThat(stranger.awaitStop().orElseThrow()).contains("s1 has --ft 30s, but s0 has 20s");
    assertThat(member.peers()).isZero();
    servers.connect(0).sync();
  }

  @Test
  void aServerWithAnotherChannelIsRefusedWithTheReason() {
    Server member = servers.start(0);
    Server stranger =
        servers.start(
            1, settings -> settings.channel(ChannelKind.CORBA).join(servers.addresses(0)));
    assertThat(stranger.awaitStop().orElseThrow())
        .contains("s1 has --channel corba, but s0 has jms");
    assertThat(member.peers()).isZero();
  }

  @Test
  void aTakenPortOrFolderIsNamedAndTheFirstServerGoesOn() {
    servers.start(0);
    assertThatThrownBy(() -> servers.start(1, settings -> settings.port(servers.port(0))))
        .hasMessageContaining("cannot listen on 127.0.0.1:" + servers.port(0));
    assertThatThrownBy(() -> servers.start(1, settings -> settings.data(folder.resolve("s0"))))
        .hasMessageContaining("another server holds it");
    servers.connect(0).register("'pos':[0,0],'aura':1");
  }

  @Test
  void onlyServersMayIntroduceThemselves() throws Exception {
    servers.start(0);
    HttpRequest.Builder post =
        servers
            .request(0, "/cluster/introduce")
            .POST(HttpRequest.BodyPublishers.ofString("{\"version\":1}"));
    assertThat(TestServers.send(post).statusCode()).isEqualTo(400);
    assertThat(TestServers.send(post.header("Origin", "null")).statusCode()).isEqualTo(403);
  }

  @Test
  void closingEndsTheServersThreads() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    servers.start(0);
    servers.connect(0).register("'pos':[0,0],'aura':1");
    Supplier<List<String>> ours =
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread))
                .map(Thread::getName)
                .filter(name -> name.startsWith("pims"))
                .toList();
    assertThat(ours.get()).contains("pims-engine", "pims-registry");
    servers.stop(0);
    await().untilAsserted(() -> assertThat(ours.get()).isEmpty());
  }

  @Test
  void onMySqlRegistrationIsUnavailableWhileItIsDownAndViewsGoOn() throws IOException {
    try (DatabaseServer database = DatabaseServer.start()) {
      String url = database.newDatabaseUrl();
      servers.start(0, settings -> settings.db(url));
      JsonClient player = servers.socket(0).hello("'linger':600");
      JsonClient watcher = servers.connect(0);
      String id = player.register("'pos':[50,0],'aura':1");
      watcher.register("'pos':[0,0],'aura':1");

      database.kill();
      String register = "{'op':'register','req':1,'objects':[{'pos':[99,0],'aura':1}]}";
      player.send(register);
      player.move(id, "'pos':[1,0]");
      assertThat(watcher.next().get("id").asText()).isEqualTo(id);
      assertThat(player.answer().get("code").asText()).isEqualTo("unavailable");

      database.restart();
      await().atMost(Duration.ofSeconds(60)).until(() -> player.ask(register).has("ids"));
      servers.stop(0);
      servers.start(0, settings -> settings.db(url));
      assertThat(
              servers.socket(0).hello("'resume':'" + player.secret() + "'").welcome.get("objects"))
          .hasSize(2);
      servers.stop(0);
    }
  }

  @Test
  void badSettingsAreNamed() {
    Map<String, Consumer<ServerSettings.Builder>> bad =
        Map.of(
            "ta (20s) must be shorter than ft (20s)",
                settings -> settings.ta(Duration.ofSeconds(20)),
            "tick must be above 0", settings -> settings.tick(Duration.ZERO),
            "port must be from 1 to 65532, got 65533", settings -> settings.port(65_533),
            "--insecure", settings -> settings.host("192.0.2.1"),
            "must be one address", settings -> settings.host("0.0.0.0").insecure(true),
            "name must have", settings -> settings.name(" "),
            "got \"speed\"", settings -> settings.limit("speed", 1));
    bad.forEach(
        (message, change) ->
            assertThatThrownBy(
                    () -> {
                      ServerSettings.Builder settings = ServerSettings.builder();
                      change.accept(settings);
                      settings.build();
                    })
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message));
  }
}
