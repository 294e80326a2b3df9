package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model, through sockets, on three servers. */
class RulesTest {
  private static TestServers servers;

  private final Scene scene = new Scene(servers, 3);

  @BeforeAll
  static void form(@TempDir Path folder) {
    servers = new TestServers(folder, 3);
    // The first names a server that isn't running yet, and only the second knows of the third.
    servers.start(0, 1);
    servers.start(1);
    servers.start(2, 1);
    servers.awaitFormed();
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @AfterEach
  void dropClients() {
    servers.dropClients();
  }

  private Scene neighbours() {
    return scene.add("a", "'pos':[0,0],'aura':4").add("b", "'pos':[2,0],'aura':4").sees("a=b");
  }

  @Test
  void aNewAuraTakesEffectWithoutAMove() {
    scene.add("a", "'pos':[0,0],'aura':2").add("b", "'pos':[0,30],'aura':2").sees();
    scene.change("b", "'aura':28").sees("a=b");
    scene.change("b", "'aura':27.9").sees();
  }

  @Test
  void oneHugeAuraAmongPoints() {
    scene.add("a", "'pos':[0,0],'aura':2e4").add("b", "'pos':[0,9e3],'aura':0");
    scene.add("c", "'pos':[0,20001],'aura':0").sees("a=b");
    scene.change("a", "'aura':1e10").sees("a=b", "a=c");
    scene.move("c", -1e13, 0).sees("a=b");
  }

  @Test
  void aNewcomerGetsTheLatestOfAnObjectThatHasStopped() {
    scene.add("door", "'pos':[9,9],'aura':4,'state':'locked','type':'oak'").sees();
    scene.client("door").move(scene.id("door"), "'pos':[3,1],'state':'wide','heading':[0,1]");
    scene.sees().add("a", "'pos':[0,0],'aura':4").sees("a=door");
    assertThat(
            Stream.of("pos", "state", "heading", "type")
                .map(field -> scene.client("a").field(scene.id("door"), field)))
        .containsExactly("[3,1,0]", "'wide'", "[0,1,0]", "'oak'");
    scene.client("door").move(scene.id("door"), "'state':''");
    scene.sees("a=door");
    assertThat(scene.client("a").field(scene.id("door"), "state")).isEqualTo("''");
  }

  @ParameterizedTest
  @CsvSource({"1,0,0", "-1,0,0", "0,1,0", "0,-1,0", "0,0,1", "0,0,-1"})
  void bothSidesGetOneLeaveInAnyDirection(double x, double y, double z) {
    neighbours().move("a", 5 * x, 5 * y, 5 * z).sees("a=b");
    scene.move("a", 25 * x, 25 * y, 25 * z).sees();
    assertThat(scene.client("b").all("leave"))
        .singleElement()
        .matches(leave -> leave.get("reason").asText().equals("range"));
    scene.move("a", 0, 0).sees("a=b");
  }

  @Test
  void pairsStraddleZeroAndPowersOfTwo() {
    scene.add("a", "'pos':[-0.3,0],'aura':0.4").add("b", "'pos':[0.3,0],'aura':0.4");
    scene.add("c", "'pos':[-31.7,-128],'aura':0.4").add("d", "'pos':[-32.3,-128],'aura':0.4");
    scene.add("e", "'pos':[-4095.8,-0.2],'aura':0.4").add("f", "'pos':[-4096.2,0.2],'aura':0.4");
    scene.sees("a=b", "c=d", "e=f");
  }

  @Test
  void removalGivesALeaveToBothSidesButOnlyIfInRange() {
    neighbours().move("b", 99, 0).sees().remove("b").sees();
    scene.add("c", "'pos':[0,1],'aura':4").sees("a=c").remove("c").sees();
    assertThat(scene.client("a").all("leave"))
        .extracting(leave -> leave.get("reason").asText())
        .containsExactly("range", "removed");
    assertThat(scene.client("c").all("leave"))
        .extracting(leave -> leave.get("reason").asText())
        .containsExactly("removed");
  }

  @Test
  void aTeleportSwapsNeighboursAndShowsNothingOnTheWay() {
    neighbours().add("far", "'pos':[8e3,8e3],'aura':4").add("midway", "'pos':[4e3,4e3],'aura':4");
    scene.move("far", 8000.1, 8e3).sees("a=b");
    scene.move("a", 8e3, 8001).sees("a=far");
  }

  @Test
  void touchingCountsAndCornersOfBoundingBoxesDoNot() {
    scene.add("a", "'pos':[0,0],'aura':6").add("b", "'pos':[5,12],'aura':7").sees("a=b");
    scene.move("b", 5, 12.0000001).sees().move("b", 12, 12).sees();
    scene.move("b", 0, 0, -13).sees("a=b").move("b", 0, 0, -13.1).sees();
  }

  @Test
  void aClientGetsOneUpdateWhileAnyOfItsObjectsSeesTheMover() {
    neighbours().add("c", scene.client("a"), "'pos':[5,0],'aura':4").sees("a=b", "a=c", "b=c");
    scene.move("b", 3, 0).sees("a=b", "a=c", "b=c");
    assertThat(scene.client("a").all("update")).hasSize(1);
    scene.move("a", -70, 0).sees("b=c").move("b", 4, 0).sees("b=c");
    assertThat(scene.client("a").field(scene.id("b"), "pos")).isEqualTo("[4,0,0]");
    scene.move("c", 70, 0).sees().move("b", 5, 0).sees();
    assertThat(scene.client("a").all("update")).hasSize(2);
  }

  @Test
  void aVanishedClientLeavesNoGhost() {
    neighbours().drop("b");
    assertThat(scene.client("a").next().get("reason").asText()).isEqualTo("removed");
    scene.sees();
  }

  @Test
  void worldsAreApartAndNamesAreOnlyText() {
    scene
        .add("a", "'pos':[0,0],'aura':1")
        .add("b", "'pos':[0,0],'aura':1,'name':'Åsa 世界 🛰; --\\u0000'");
    scene.add("c", "'pos':[0,0],'aura':1,'world':'elsewhere'").sees("a=b");
    assertThat(scene.client("a").known.get(scene.id("b")).get("name").asText())
        .isEqualTo("Åsa 世界 🛰; --\0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'op':'move','moves':[{'id':'$b','pos':[NaN,9]}]}              | malformed      | NaN
          {'op':'move','moves':[{'id':'$b','pos':[2e15,9]}]}             | limit          | moves[0].pos
          {'op':'move','moves':[{'id':'$b','pos':[90]}]}                 | invalid        | moves[0].pos
          {'op':'move','moves':[{'id':'$a','pos':[90,0]}]}               | unknown_object | $a
          {'op':'change','req':5,'id':'$a','aura':0}                     | unknown_object | $a
          {'op':'change','req':5,'id':'$b','pos':[90,0],'world':'x'}     | invalid        | world
          {'op':'deregister','req':5,'ids':['$b','$a']}                  | unknown_object | ids[1]
          {'op':'register','req':5,'objects':[{'pos':[0,0],'aura':-2}]}  | invalid        | objects[0].aura
          {'op':'hello'}                                                 | invalid        | hello
          {'op':'swim'}                                                  | invalid        | swim
          {'op':'sync'                                                   | malformed      | JSON
          """)
  void aBadLineGetsAReasonAndChangesNothing(String line, String code, String named) {
    neighbours();
    UnaryOperator<String> withIds =
        text -> text.replace("$a", scene.id("a")).replace("$b", scene.id("b"));
    JsonNode error = scene.client("b").ask(withIds.apply(line));
    assertThat(error.path("code").asText()).isEqualTo(code);
    assertThat(error.path("message").asText()).contains(withIds.apply(named));
    assertThat(error.has("req")).isEqualTo(line.contains("req"));
    scene.sees("a=b").move("b", 3, 0).sees("a=b");
    assertThat(scene.client("a").all("update")).hasSize(1);
  }

  @Test
  void healthAndMetricsDescribeTheCluster() throws Exception {
    neighbours().move("a", 0.1, 0).sees("a=b");
    assertThat(TestServers.send(servers.request(0, "/health")).body())
        .isEqualToIgnoringWhitespace(
            "{\"status\":\"up\",\"name\":\"s0\",\"peers\":2,\"registry\":\"up\"}");
    assertThat(TestServers.send(servers.request(0, "/metrics")).body())
        .contains("# TYPE pims_channel_records_sent_total counter");
    for (String kind : List.of("pum", "apum_local", "apum_admin")) {
      assertThat(servers.metric(0, "pims_channel_records_sent_total{kind=\"" + kind + "\"}"))
          .isPositive();
    }
    assertThat(TestServers.send(servers.request(0, "/nothing")).statusCode()).isEqualTo(404);
  }
}
