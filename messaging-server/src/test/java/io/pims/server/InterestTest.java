package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kinds, boxes, margins, events, swept paths and pacing, through sockets, on three servers. */
class InterestTest {
  private static TestServers servers;

  private final Scene scene = new Scene(servers, 3);

  @BeforeAll
  static void form(@TempDir Path folder) {
    servers = new TestServers(folder, 3);
    servers.start(0);
    servers.start(1, 0);
    servers.start(2, 0);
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

  private void say(String name, String fields) {
    scene.client(name).send("{'op':'send','from':'" + scene.id(name) + "'," + fields + "}");
  }

  private List<String> heardBy(String name) {
    return scene.client(name).all("event").stream()
        .map(event -> event.get("data").asText())
        .toList();
  }

  @Test
  void aZoneHoldsItsEdgesButNotWhatIsOnlyNearACorner() {
    scene.add("yard", "'pos':[0,0],'box':[40,6],'senses':{'presence':0}");
    scene.add("cat", "'pos':[0,7],'aura':0").sees();
    scene.move("cat", -40, 6).sees("yard>cat");
    scene.move("cat", 43, 0).sees();
    scene.change("cat", "'aura':3").sees("yard>cat");
    scene.move("cat", 42.5, 8.5).sees();
    scene.change("yard", "'box':[41,7]").sees("yard>cat");
  }

  @Test
  void aMarginHoldsOnlyItsOwnObserversView() {
    scene.add("a", "'pos':[0,0],'aura':2,'margin':3").add("b", "'pos':[5,0],'aura':2").sees();
    scene.move("b", 4, 0).sees("a=b");
    scene.move("b", 7, 0).sees("a>b");
    scene.move("b", 7.1, 0).sees();
    scene.move("b", 5, 0).sees();
  }

  @Test
  void aSpectatorIsUnseenAndATeamIsSeenAnywhere() {
    String blue = "'aura':1,'emits':{'blue':1e12},'senses':{'blue':0}";
    scene.add("a", "'pos':[0,0]," + blue).add("b", "'pos':[5e6,0]," + blue);
    scene.add("c", "'pos':[70,0],'aura':1").add("eye", "'pos':[60,0],'senses':{'presence':9}");
    scene.sees("a=b", "eye>c");
    scene.change("b", "'senses':{}").sees("a>b", "eye>c");
  }

  @Test
  void anEventReachesThoseInRangeOfItsKind() {
    scene.add("mast", "'pos':[0,0],'aura':1,'emits':{'radio':2000}");
    scene.add("car", "'pos':[2000,0],'senses':{'radio':0}").add("cow", "'pos':[1,0],'aura':1");
    scene.sees("car>mast", "cow=mast");
    say("mast", "'kind':'radio','data':'news'");
    say("mast", "'data':'hum','qos':'lossy'");
    scene.sees("car>mast", "cow=mast").move("car", 2001, 0).sees("cow=mast");
    say("mast", "'kind':'radio','data':'weather'");
    scene.sees("cow=mast");
    assertThat(heardBy("car")).containsExactly("news");
    assertThat(heardBy("cow")).containsExactly("hum");
  }

  @Test
  void reliableEventsKeepTheirOrderAmongMoves() {
    scene.add("a", "'pos':[0,0],'aura':5").add("b", "'pos':[1,0],'aura':5").sees("a=b");
    List<String> said = IntStream.range(0, 600).mapToObj(i -> "n" + i).toList();
    for (int i = 0; i < said.size(); i++) {
      say("a", "'data':'" + said.get(i) + "'");
      scene.move("a", i % 3, 0);
    }
    scene.sees("a=b");
    assertThat(heardBy("b")).isEqualTo(said);
  }

  @Test
  void onlyTheOwnerSends() {
    scene.add("a", "'pos':[0,0],'aura':5").add("b", "'pos':[1,0],'aura':5").sees("a=b");
    JsonNode error =
        scene.client("b").ask("{'op':'send','from':'" + scene.id("a") + "','data':'x'}");
    assertThat(error.get("code").asText()).isEqualTo("unknown_object");
  }

  @Test
  void aClientThatIsBehindLosesLossyEventsOnly() {
    scene.add("a", "'pos':[0,0],'aura':5").add("b", "'pos':[1,0],'aura':5").sees("a=b");
    String bulk = "x".repeat(60_000);
    int sent = 0;
    for (; servers.metric(1, "pims_events_shed_total") == 0; sent++) {
      say("a", "'qos':'lossy','data':'" + bulk + "'");
      scene.client("a").sync();
    }
    say("a", "'data':'last'");
    scene.sees("a=b");
    assertThat(heardBy("b"))
        .endsWith("last")
        .hasSize(sent + 1 - (int) servers.metric(1, "pims_events_shed_total"));
  }

  @Test
  void aSweptMoveMeetsWhatItCrossesUnlessItTeleports() {
    scene
        .add("post", "'pos':[0,0],'aura':2")
        .add("dart", "'pos':[-90,1],'aura':0,'swept':true")
        .sees();
    scene.move("dart", 90, 1).passed(2).sees();
    scene.client("dart").move(scene.id("dart"), "'pos':[-90,1],'teleport':true");
    scene.sees();
    for (int i = 0; i < 50; i++) {
      scene.move("dart", i % 2 == 0 ? 90 : -90, 1);
    }
    scene.passed(100).sees();
    scene.change("dart", "'swept':false").move("dart", 90, 1).sees();
  }

  @Test
  void whatIsBehindStaysStaleUntilTheObserverTurns() {
    scene.add(
        "guard",
        "'pos':[0,0],'aura':50,'heading':[1,0],'view':{'policy':'a3','distance':50,'critical':5,'interval':1}");
    scene.add("thief", "'pos':[-20,0],'aura':0").sees("guard=thief");
    scene.move("thief", -10, 0).sees("guard=thief");
    JsonClient guard = scene.client("guard");
    assertThat(guard.all("update")).isEmpty();
    guard.move(scene.id("guard"), "'heading':[-1,0]");
    assertThat(guard.next().get("pos").get(0).asDouble()).isEqualTo(-10);
  }

  @Test
  void aChangeCountsTheKindsThatItLeavesInPlace() {
    String kinds =
        IntStream.range(0, 16).mapToObj(i -> "'k" + i + "':1").collect(Collectors.joining(","));
    scene.add("a", "'pos':[0,0],'emits':{" + kinds + "}");
    JsonNode error =
        scene.client("a").ask("{'op':'change','id':'" + scene.id("a") + "','senses':{'more':1}}");
    assertThat(error.get("message").asText())
        .isEqualTo("emits and senses must name at most 16 kinds, got 17");
  }

  /** Only upper bounds rest on the clock, so a slow machine can't fail it. */
  @Test
  void aQuarterOfTheDemandIsHeldAndSharedByNearness() {
    int count = 20;
    int movesPerSecond = 40;
    int bytesPerUpdate = 60;
    int budget = count * movesPerSecond * bytesPerUpdate / 4;
    long start = System.nanoTime();
    JsonClient watcher = servers.socket(0).hello("'linger':0,'budget':" + budget);
    watcher.register("'world':'budget','pos':[0,0],'senses':{'presence':100}");
    JsonClient crowd = servers.connect(0);
    List<String> ids =
        crowd.registerAll(
            count, i -> "'world':'budget','emits':{'presence':0},'pos':[" + 5 * i + ",0]");
    AtomicInteger step = new AtomicInteger();
    Duration period = Duration.ofSeconds(1).dividedBy(movesPerSecond);
    await()
        .pollInSameThread()
        .pollInterval(period)
        .atMost(Duration.ofSeconds(60))
        .until(
            () -> {
              step.incrementAndGet();
              for (int i = 0; i < count; i++) {
                crowd.move(ids.get(i), "'pos':[" + 5 * i + "," + step.get() / 1024.0 + "]");
              }
              return step.get() >= 3 * movesPerSecond;
            });
    watcher.sync();
    double seconds = (System.nanoTime() - start) / 1e9;

    List<JsonNode> updates = watcher.all("update");
    assertThat(updates.stream().mapToDouble(update -> update.toString().length() + 1).sum())
        .isLessThan(budget * seconds + 2 * bytesPerUpdate);
    Map<String, Long> byId =
        updates.stream()
            .collect(
                Collectors.groupingBy(update -> update.get("id").asText(), Collectors.counting()));
    assertThat(byId).containsOnlyKeys(ids);
    assertThat(byId.get(ids.get(0))).isGreaterThan(byId.get(ids.get(count - 1)));
  }
}
