package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Connections and sessions, on one server. */
class SessionTest {
  private static final AtomicInteger WORLDS = new AtomicInteger();
  private static TestServers servers;

  private final String here = "'pos':[0,0],'aura':5,'world':'w" + WORLDS.incrementAndGet() + "'";

  @BeforeAll
  static void start(@TempDir Path folder) {
    servers = new TestServers(folder, 1);
    servers.start(0);
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @AfterEach
  void dropClients() {
    servers.dropClients();
  }

  private JsonClient watcher() {
    JsonClient watcher = servers.connect(0);
    watcher.register(here);
    return watcher;
  }

  @Test
  void aScriptMaySendEverythingAtOnceAndCloseItsSide() throws IOException {
    JsonClient client = servers.socket(0);
    String script =
        "{'op':'sync','req':0}\r\n\r\n  \n{'op':'hello'}\r\n{'op':'register','req':1,'objects':[{%s},{%s}]}\n{'op':'sync','req':2}";
    client.write(script.formatted(here, here).replace('\'', '"'));
    client.socket.shutdownOutput();
    assertThat(
            Stream.generate(client::next)
                .takeWhile(Objects::nonNull)
                .map(message -> message.get("op").asText()))
        .containsExactly("error", "welcome", "registered", "enter", "enter", "ok");
  }

  @Test
  void aLineMayComeAByteAtATime() {
    JsonClient client = servers.socket(0);
    "{\"op\":\"hello\"}\r\n".chars().forEach(c -> client.write(Character.toString(c)));
    assertThat(client.answer().get("server").asText()).isEqualTo("s0");
  }

  @Test
  void manyPipelinedRequestsAreAnsweredInOrder() {
    JsonClient client = servers.connect(0);
    client.send(
        IntStream.range(0, 1000)
            .mapToObj(i -> "{'op':'sync','req':" + i + "}")
            .collect(Collectors.joining("\n")));
    for (int i = 0; i < 1000; i++) {
      assertThat(client.answer().get("req").asInt()).isEqualTo(i);
    }
  }

  @Test
  void eachBadEntryOfAMoveGetsAnErrorAndTheRestApply() {
    JsonClient watcher = watcher();
    JsonClient mover = servers.connect(0);
    String id = mover.register(here);
    String move =
        "{'op':'move','moves':[{'id':'nobody','pos':[1,1]},{'id':'%s','pos':[%d,0]},{'id':'%1$s','pos':[]}]}";
    mover.send(move.formatted(id, 1) + "\n" + move.formatted(id, 2));
    assertThat(Stream.generate(mover::answer).limit(4).map(error -> error.get("code").asText()))
        .containsExactlyInAnyOrder("invalid", "invalid", "unknown_object", "unknown_object");
    mover.sync();
    watcher.sync();
    assertThat(watcher.field(id, "pos")).isEqualTo("[2,0,0]");
  }

  @Test
  void aBurstOfMovesIsOverwrittenCountedAndEndsWithTheLast() {
    JsonClient watcher = watcher();
    JsonClient mover = servers.connect(0);
    String id = mover.register(here);
    watcher.sync();
    double droppedBefore = servers.metric(0, "pims_inward_dropped_total");
    mover.send(
        IntStream.rangeClosed(1, 2000)
            .mapToObj(
                i ->
                    "{'op':'move','moves':[{'id':'%s','pos':[%s,0]%s}]}"
                        .formatted(id, i / 1000.0, i == 7 ? ",'state':'kept'" : ""))
            .collect(Collectors.joining("\n")));
    mover.sync();
    watcher.sync();
    assertThat(watcher.field(id, "pos") + watcher.field(id, "state")).isEqualTo("[2,0,0]'kept'");
    assertThat(watcher.all("update"))
        .extracting(update -> update.get("pos").get(0).asDouble())
        .isSorted();
    double dropped = servers.metric(0, "pims_inward_dropped_total") - droppedBefore;
    assertThat(dropped).isPositive().isEqualTo(2000 - watcher.all("update").size());
  }

  @Test
  void underFlushDeliveriesRideOnTheNextMove() throws IOException {
    JsonClient patient = servers.socket(0).hello("'linger':0,'flush':600000");
    String id = patient.register(here);
    JsonClient other = watcher();
    other.sync();
    other.sync();
    assertThat(patient.hasInput()).isFalse();
    patient.move(id, "'pos':[1,0]");
    assertThat(patient.next().get("op").asText()).isEqualTo("enter");
    other.close();
    patient.sync();
  }

  @Test
  void underFlushDeliveriesStillComeWithoutAMove() {
    JsonClient patient = servers.socket(0).hello("'linger':0,'flush':100");
    patient.register(here);
    watcher();
    assertThat(patient.next().get("op").asText()).isEqualTo("enter");
  }

  @Test
  void aResumedSessionKeepsItsObjectsAndGetsItsWholeViewAsItIsNow() {
    JsonClient other = servers.connect(0);
    String seen = other.register(here);
    JsonClient first = servers.socket(0).hello("'linger':600");
    String id = first.register(here);
    first.sync();
    first.close();
    other.move(seen, "'pos':[2,0]");
    other.sync();

    JsonClient second = servers.socket(0).hello("'linger':0,'resume':'" + first.secret() + "'");
    second.sync();
    other.sync();
    assertThat(JsonClient.texts(second.welcome.get("objects"))).containsExactly(id);
    assertThat(second.pairs).containsExactly(List.of(id, seen));
    assertThat(second.field(seen, "pos")).isEqualTo("[2,0,0]");
    assertThat(other.all("leave")).isEmpty();
  }

  @Test
  void resumingASessionInUseClosesTheOlderConnection() {
    JsonClient first = servers.connect(0);
    String id = first.register(here);
    JsonClient second = servers.socket(0).hello("'linger':0,'resume':'" + first.secret() + "'");
    assertThat(JsonClient.texts(second.welcome.get("objects"))).containsExactly(id);
    assertThat(first.answer().get("message").asText()).contains("resumed");
    assertThat(first.next()).isNull();
  }

  @Test
  void afterTheLingerObjectsGoAndTheSecretIsVoid() {
    JsonClient watcher = watcher();
    JsonClient brief = servers.socket(0).hello("'linger':0.2");
    brief.register(here);
    watcher.sync();
    brief.close();
    assertThat(watcher.next().get("op").asText()).isEqualTo("leave");
    JsonClient late = servers.socket(0).hello("'resume':'" + brief.secret() + "'");
    assertThat(late.secret()).isNotEqualTo(brief.secret());
    assertThat(late.welcome.get("objects")).isEmpty();
  }

  @Test
  void byeRemovesAllButPersistentObjectsAtOnce() {
    JsonClient watcher = watcher();
    JsonClient leaver = servers.socket(0).hello("'linger':600");
    leaver.register(here);
    String statue = leaver.register(here + ",'persistent':true");
    assertThat(leaver.ask("{'op':'bye'}")).isNull();
    watcher.sync();
    assertThat(watcher.pairs).extracting(pair -> pair.get(1)).containsExactly(statue);
    JsonClient back = servers.socket(0).hello("'resume':'" + leaver.secret() + "'");
    assertThat(JsonClient.texts(back.welcome.get("objects"))).containsExactly(statue);
  }

  @Test
  void aClientThatFallsSilentPastItsTimeoutIsClosed() {
    JsonClient quiet = servers.socket(0).hello("'timeout':0.2");
    assertThat(quiet.answer().get("message").asText()).contains("timeout of 0.2 s");
    assertThat(quiet.next()).isNull();
    assertThat(servers.metric(0, "pims_disconnects_total{reason=\"timeout\"}")).isEqualTo(1);
  }

  @Test
  void aClientThatStopsReadingHoldsUpNobodyAndThenGetsTheLatest() {
    JsonClient sleeper = watcher();
    JsonClient mover = servers.connect(0);
    List<String> ids = mover.registerAll(20, i -> here);
    sleeper.sync();
    double droppedBefore = servers.metric(0, "pims_outward_dropped_total");
    int step = 0;
    while (servers.metric(0, "pims_outward_dropped_total") == droppedBefore) {
      assertThat(++step).isLessThan(5000);
      for (String id : ids) {
        mover.move(id, "'state':'%900d'".formatted(step));
      }
      mover.sync();
    }
    sleeper.sync();
    for (String id : ids) {
      assertThat(sleeper.field(id, "state")).isEqualTo("'%900d'".formatted(step));
    }
    assertThat(sleeper.all("update")).hasSizeLessThan(step * ids.size());
  }
}
