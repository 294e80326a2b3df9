package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pims.testing.DatabaseServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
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
    servers.start(0, settings -> settings.db(url).channel(channel));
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
