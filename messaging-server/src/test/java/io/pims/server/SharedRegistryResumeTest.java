package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.pims.testing.DatabaseServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A session is resumed on another server while its old one is alive. */
@ParameterizedClass(name = "{0}")
@EnumSource(ChannelKind.class)
class SharedRegistryResumeTest {
  private static DatabaseServer database;

  private final ChannelKind channel;
  private final String url = database.newDatabaseUrl();
  private TestServers servers;

  SharedRegistryResumeTest(ChannelKind channel) {
    this.channel = channel;
  }

  @BeforeAll
  static void startDatabase() {
    database = DatabaseServer.start();
  }

  @AfterAll
  static void stopDatabase() throws IOException {
    if (database != null) {
      database.close();
    }
  }

  @BeforeEach
  void prepare(@TempDir Path folder) {
    servers = new TestServers(folder, 2);
    servers.start(
        0, settings -> settings.db(url).channel(channel).adoptAfter(Duration.ofSeconds(3)));
  }

  @AfterEach
  void stop() {
    servers.close();
  }

  /** Servers that haven't joined hear nothing of each other's claims, as across a partition. */
  private void startSecond(boolean joined) {
    List<InetSocketAddress> members = joined ? servers.addresses(0) : List.of();
    servers.start(1, settings -> settings.db(url).channel(channel).join(members));
    if (joined) {
      servers.awaitFormed();
    }
  }

  private JsonClient resume(int server, JsonClient earlier) {
    return servers.socket(server).hello("'linger':60,'resume':'" + earlier.secret() + "'");
  }

  @Test
  void noObserverSeesAStateGoBackHoweverOftenTheSessionMoves() {
    startSecond(true);
    JsonClient watcher = servers.connect(0);
    watcher.register("'pos':[0,0],'aura':50");
    JsonClient owner = servers.socket(0).hello("'linger':60");
    String chest = owner.register("'pos':[1,0],'aura':0,'state':'0'");
    watcher.sync();

    for (int round = 1; round <= 8; round++) {
      owner.move(chest, "'pos':[" + round + ",0],'state':'" + round + "'");
      owner.sync();
      if (round % 4 < 2) {
        owner.close();
      }
      owner = resume(round % 2, owner);
      owner.sync();
      watcher.sync();
      assertThat(watcher.field(chest, "state")).isEqualTo("'" + round + "'");
    }

    assertThat(watcher.all("update").stream().map(update -> update.get("pos").get(0).asInt()))
        .isSorted();
    assertThat(watcher.all("leave")).isEmpty();
    assertThat(servers.metric(0, "pims_takeovers_total")).isEqualTo(4);
  }

  @Test
  void aStoppingServerHandsItsPersistentObjectsOnAndNobodySeesThemLeave() {
    startSecond(true);
    JsonClient watcher = servers.connect(0);
    watcher.register("'pos':[0,0],'aura':50");
    List<String> statues = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      JsonClient sculptor = servers.connect(1);
      statues.add(sculptor.register("'pos':[1,0],'emits':{'presence':0},'persistent':true"));
      sculptor.move(statues.get(i), "'state':'carved'");
      sculptor.ask("{'op':'bye'}");
    }
    watcher.sync();
    servers.stop(1);
    await().until(() -> servers.metric(0, "pims_peers") == 0);
    watcher.sync();

    assertThat(servers.metric(0, "pims_objects")).isEqualTo(41);
    assertThat(watcher.all("leave")).isEmpty();
    assertThat(statues).allMatch(id -> watcher.field(id, "state").equals("'carved'"));
  }

  @Test
  void theObjectsOfAServerThatStaysAwayAreAdoptedButNotWhileItRuns() {
    startSecond(false);
    JsonClient sculptor = servers.connect(1);
    String statue = sculptor.register("'pos':[1,0],'aura':0,'persistent':true");
    JsonClient watcher = servers.connect(0);
    watcher.register("'pos':[0,0],'aura':50");
    await()
        .during(Duration.ofSeconds(7))
        .until(() -> servers.metric(0, "pims_takeovers_total") == 0);

    servers.stop(1);
    await().atMost(Duration.ofSeconds(30)).until(() -> servers.metric(0, "pims_objects") == 2);
    watcher.sync();
    assertThat(watcher.known).containsOnlyKeys(statue);
    startSecond(false);
    assertThat(JsonClient.texts(resume(1, sculptor).welcome.get("objects")))
        .containsExactly(statue);
  }

  @Test
  void aServerThatMissedTheClaimDoesNotResumeItsOldCopy() {
    startSecond(false);
    JsonClient first = servers.socket(0).hello("'linger':60");
    String old = first.register("'pos':[0,0],'aura':1");
    String made = resume(1, first).register("'pos':[0,0],'aura':1,'persistent':true");

    assertThat(JsonClient.texts(resume(0, first).welcome.get("objects")))
        .containsExactlyInAnyOrder(old, made);
  }

  @Test
  void aServerThatMissedTheClaimAcknowledgesNothing() {
    startSecond(false);
    JsonClient first = servers.socket(0).hello("'linger':60");
    String old = first.register("'pos':[0,0],'aura':1");
    resume(1, first);

    JsonNode answer =
        first.ask("{'op':'register','objects':[{'pos':[0,0],'aura':1,'persistent':true}]}");
    assertThat(answer.path("message").asText()).contains("resumed on another server");
    assertThat(JsonClient.texts(resume(0, first).welcome.get("objects"))).containsExactly(old);
  }
}
