package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test shrinks one of the server's own limits until it trips. */
class LimitsTest {
  private TestServers servers;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    servers = new TestServers(folder, 1);
  }

  @AfterEach
  void stop() {
    servers.close();
  }

  private void start(String limit, long value) {
    servers.start(0, settings -> settings.limit(limit, value));
  }

  private void assertClosedWith(JsonClient client, String code, String limit) {
    assertThat(client.answer().path("code").asText()).isEqualTo(code);
    assertThat(client.next()).isNull();
    assertThat(servers.metric(0, "pims_limits_hit_total{limit=\"" + limit + "\"}")).isEqualTo(1);
  }

  @Test
  void anEndlessLineIsRefusedWhileItIsStillComing() {
    start("message-bytes", 100);
    JsonClient client = servers.connect(0);
    client.ok("{'op':'sync'" + " ".repeat(87) + "}\r");
    client.write("x".repeat(1 << 20));
    assertClosedWith(client, "limit", "message-bytes");
    servers.connect(0).sync();
  }

  @Test
  void oneClientTooManyIsToldSoAndItsPlaceIsFreeLater() {
    start("clients", 1);
    JsonClient first = servers.connect(0);
    JsonClient second = servers.socket(0);
    second.send("{'op':'hello'}");
    assertClosedWith(second, "limit", "clients");
    assertThat(first.ask("{'op':'bye'}")).isNull();
    servers.connect(0).sync();
  }

  @Test
  void aBatchThatWouldPassTheObjectLimitIsRefusedWhole() {
    start("objects", 2);
    JsonClient client = servers.connect(0);
    String id = client.register("'pos':[0,0],'aura':0");
    JsonNode refusal =
        client.ask(
            "{'op':'register','req':4,'objects':[{'pos':[1,0],'aura':0},{'pos':[2,0],'aura':0}]}");
    assertThat(refusal.get("code").asText()).isEqualTo("limit");
    client.ok("{'op':'deregister','req':5,'ids':['" + id + "']}");
    client.registerAll(2, i -> "'pos':[0,0],'aura':0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"client-backlog-bytes", "total-backlog-bytes"})
  void entersThatPileUpCloseTheSlowClientAlone(String limit) {
    start(limit, 200_000);
    JsonClient sleeper = servers.connect(0);
    sleeper.registerAll(20, i -> "'pos':[%d,0],'aura':0".formatted(i));
    JsonClient mover = servers.connect(0);
    String id = mover.register("'pos':[0,0],'aura':50,'state':'" + "x".repeat(1000) + "'");
    for (int step = 1; servers.metric(0, "pims_clients") > 1; step++) {
      assertThat(step).isLessThan(10_000);
      mover.move(id, "'pos':[0," + step % 2 * 1000 + "]");
      mover.sync();
    }
    assertClosedWith(sleeper, "slow_consumer", limit);
    mover.sync();
  }

  @Test
  void aCrowdOnOneSpotCostsOnlyItsOwner() {
    start("pairs", 1000);
    JsonClient bystander = servers.connect(0);
    bystander.registerAll(2, i -> "'pos':[0,0],'aura':1");
    JsonClient greedy = servers.connect(0);
    String crowd = String.join(",", Collections.nCopies(2000, "{'pos':[500,0],'aura':1}"));

    assertThat(greedy.ask("{'op':'register','objects':[" + crowd + "]}").path("message").asText())
        .contains("past 1000 pairs");
    assertThat(servers.metric(0, "pims_limits_hit_total{limit=\"pairs\"}")).isEqualTo(1);
    greedy.registerAll(20, i -> "'pos':[500,0],'aura':1");
    greedy.sync();
    bystander.sync();
    assertThat(greedy.pairs).hasSize(20 * 19);
    assertThat(bystander.pairs).hasSize(2);
  }

  @Test
  void kindsOfTheirOwnFillTheObjectMemorySoonerThanSharedOnes() {
    start("object-memory-bytes", 100_000);
    JsonClient client = servers.connect(0);
    String own =
        IntStream.range(0, 90)
            .mapToObj("{'pos':[0,0],'emits':{'a%1$d':0,'b%1$d':0}}"::formatted)
            .collect(Collectors.joining(","));

    assertThat(client.ask("{'op':'register','objects':[" + own + "]}").path("code").asText())
        .isEqualTo("limit");
    assertThat(servers.metric(0, "pims_limits_hit_total{limit=\"object-memory-bytes\"}"))
        .isEqualTo(1);
    client.registerAll(90, i -> "'pos':[0,0],'emits':{'a':0,'b':0}");
  }

  @Test
  void aViewFarLargerThanTheBacklogLimitArrivesAndAgainAfterAResume() {
    start("client-backlog-bytes", 20_000);
    JsonClient owner = servers.connect(0);
    for (int batch = 0; batch < 10; batch++) {
      owner.registerAll(
          200, i -> "'pos':[0,0],'emits':{'presence':0},'state':'" + "x".repeat(1000) + "'");
    }
    JsonClient eye = servers.socket(0).hello("'linger':60");
    eye.register("'pos':[0,0],'senses':{'presence':1}");
    eye.sync();
    assertThat(eye.pairs).hasSize(2000);

    JsonClient again = servers.socket(0).hello("'resume':'" + eye.secret() + "'");
    again.sync();
    assertThat(again.pairs).isEqualTo(eye.pairs);
  }
}
