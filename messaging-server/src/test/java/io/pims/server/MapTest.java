package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.pims.server.access.Grant;
import io.pims.server.access.ObjectBounds;
import io.pims.server.access.Tokens;
import io.pims.testing.Certificate;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.WheelInput.ScrollOrigin;

/** Uses the live map of two real servers in a browser. */
class MapTest {
  private static final String MARKUP = "<img src=x><b>ann";

  @TempDir static Path folder;
  private static ChromeDriver browser;
  private static TestServers servers;

  @BeforeAll
  static void start() {
    browser = Chromium.start();
    browser.manage().window().setSize(new Dimension(1100, 800));
    servers = new TestServers(folder, 3);
    servers.start(0);
    servers.start(1, 0);
    servers.awaitFormed();
  }

  @AfterEach
  void leave() {
    browser.get("about:blank");
    servers.dropClients();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.quit();
      servers.close();
    }
  }

  @Test
  void showsEveryServersObjectsExactlyAndTellsOfOneThatIsClicked() {
    String world = "'world':'" + MARKUP + "',";
    servers.connect(0).register(world + "'name':'" + MARKUP + "','pos':[0,0],'aura':30");
    JsonClient there = servers.connect(1);
    there.register(world + "'name':'bob','pos':[50,0],'aura':30,'box':[2,2]");
    String far = there.register(world + "'pos':[300,100,7],'aura':1,'maxSpeed':1");
    open("");
    there.move(far, "'pos':[300.25,100,7]");

    eventually(
        () ->
            assertThat(
                    page(
                        "[...cluster.things.values()].map(t => `${t.part.name} ${t.pos}`).sort().join('; ')"))
                .isEqualTo("s0 0,0,0; s1 300.25,100,7; s1 50,0,0"));
    eventually(
        () ->
            assertThat(
                    page(
                        "cluster.parts.filter(p => p.live).map(p => p.links.map(t => t.pos[0])).join('; ')"))
                .isEqualTo("0,50; 50,0"));
    eventually(() -> assertThat(colourAt(0, 0)).isEqualTo("#38bdf8"));
    eventually(() -> assertThat(colourAt(50, 0)).isEqualTo("#fbbf24"));
    assertThat(text("servers")).contains("s0 s1", "objects 1 2", "peers 1 1");

    pointAt(0, 0).click().perform();
    eventually(
        () ->
            assertThat(text("inspector"))
                .contains(MARKUP, "(PAI) radius 230", "s1 interaction 0.0 s", "bob"));
    browser.findElement(By.cssSelector("#inspector button")).click();
    eventually(
        () -> assertThat(text("inspector")).startsWith("bob").contains(MARKUP, "s0 interaction"));
    assertThat(text("world")).contains(MARKUP + " (3)");
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(
            page(
                "performance.getEntriesByType('resource').every(r => r.name.startsWith(location.origin))"))
        .isEqualTo(true);
  }

  @Test
  void pansZoomsAndChangesPlaneAndWorld() {
    JsonClient client = servers.connect(1);
    client.registerAll(2, i -> "'world':'sky','aura':1,'pos':[%d,0,%d]".formatted(100 * i, 40 * i));
    client.register("'world':'sea','aura':1,'pos':[5,5]");
    open("#world=sky");
    eventually(() -> assertThat(colourAt(100, 0)).isEqualTo("#fbbf24"));
    eventually(() -> assertThat(number("camera.centre[0]")).isEqualTo(50));

    double x = number("camera.x([0, 0, 0])");
    double scale = number("camera.scale");
    pointAt(50, 0).clickAndHold().moveByOffset(70, 0).release().perform();
    assertThat(number("camera.x([0, 0, 0])")).isCloseTo(x + 70, within(1.0));
    new Actions(browser)
        .scrollFromOrigin(ScrollOrigin.fromElement(element("map")), 0, -200)
        .perform();
    eventually(() -> assertThat(number("camera.scale")).isGreaterThan(scale));

    choose("plane", "02");
    eventually(() -> assertThat(number("camera.y([0, 0, 0]) - camera.y([0, 0, 40])")).isPositive());
    choose("world", "sea");
    eventually(
        () ->
            assertThat(page("[...cluster.things.values()].map(t => t.pos).join(';')"))
                .isEqualTo("5,5,0"));
  }

  @Test
  void aVisitorIsSteeredAndSeesOnlyWhatIsInRange() {
    JsonClient town = servers.connect(1);
    town.registerAll(
        2, i -> "'world':'town','name':'w%d','aura':5,'pos':[%d,0]".formatted(i, 160 * i));
    open("#demo&world=town");
    eventually(() -> assertThat(number("camera.centre[0]")).isEqualTo(80));

    element("visit").click();
    eventually(() -> assertThat(text("inspector")).contains("visitor", "SEES 0"));
    assertThat(colourAt(0, 0)).isNotEqualTo("#38bdf8").isNotEqualTo("#fbbf24");
    pointAt(10, 0).click().perform();
    eventually(
        () -> assertThat(page("visitor.seen.map(seen => seen.name).join()")).isEqualTo("w0"));
    eventually(() -> assertThat(colourAt(-0.6, 0)).isEqualTo("#fbbf24"));

    new Actions(browser).keyDown(Keys.ARROW_UP).perform();
    eventually(
        () -> assertThat(page("visitor.pos[1] > 0 && visitor.seen.length === 0")).isEqualTo(true));
    new Actions(browser).keyUp(Keys.ARROW_UP).perform();
    element("visit").click();
    eventually(() -> assertThat(number("cluster.things.size")).isEqualTo(2));
    town.sync();
    assertThat(town.all("enter"))
        .extracting(enter -> enter.get("name").asText())
        .contains("visitor");
  }

  @Test
  void followsAServerThatComesAndGoesAndHangsUp() {
    open("");
    servers.start(2, 0);
    servers.connect(2).register("'aura':1,'pos':[0,0]");
    eventually(() -> assertThat(colourAt(0, 0)).isEqualTo("#f472b6"));
    servers.stop(2);
    eventually(() -> assertThat(text("notice")).startsWith("Not shown: s2"));
    assertThat(number("cluster.things.size")).isZero();

    browser.get("about:blank");
    eventually(() -> assertThat(servers.metric(0, "pims_map_watchers")).isZero());
  }

  @Test
  void aGuardedClusterIsShownOverTlsAndOnlyToAnObserver(@TempDir Path own) throws Exception {
    Certificate certificate = Certificate.make(own);
    String secret = "t".repeat(32);
    try (TestServers guarded = new TestServers(own, 2)) {
      for (int server = 0; server < 2; server++) {
        guarded.start(
            server,
            settings ->
                settings
                    .host("localhost")
                    .join(List.of(InetSocketAddress.createUnresolved("localhost", guarded.port(0))))
                    .tokenSecret(secret)
                    .clusterSecret("c".repeat(32))
                    .tlsCert(certificate.cert())
                    .tlsKey(certificate.key())
                    .tlsTrust(certificate.cert()));
      }
      guarded.awaitFormed();
      String address = "https://localhost:" + (guarded.port(0) + 1) + "/#demo";

      for (String fragment : List.of("", "&token=" + token(secret, false))) {
        browser.get(address + fragment);
        eventually(
            () ->
                assertThat(
                        page(
                            "cluster.parts.filter(p => /observer's token/.test(p.trouble)).length"))
                    .isEqualTo(2L));
        eventually(() -> assertThat(text("notice")).contains("needs an observer's token"));
        browser.get("about:blank");
      }
      assertThat(guarded.metric(0, "pims_map_survey_seconds_count")).isZero();

      browser.get(address + "&token=" + token(secret, true));
      eventually(() -> assertThat(text("servers")).contains("s0 s1", "peers 1 1"));
      element("visit").click();
      eventually(() -> assertThat(text("inspector")).contains("visitor", "on s0"));
    }
  }

  @Test
  void servesOnlyItsOwnFiles() throws IOException, InterruptedException {
    for (String path :
        List.of("/map/", "/map/MapPage.class", "/map/../map/main.js", "/map/none.js")) {
      assertThat(TestServers.send(servers.request(0, path)).statusCode()).as(path).isEqualTo(404);
    }
  }

  private static String token(String secret, boolean observer) {
    return new Tokens(secret)
        .issue(
            new Grant("ann", Instant.now().plus(Duration.ofHours(1)), ObjectBounds.NONE, observer));
  }

  private static void open(String fragment) {
    browser.get("http://localhost:" + (servers.port(0) + 1) + "/" + fragment);
  }

  private static Object page(String expression) {
    return browser.executeScript(
        "return import('/map/main.js').then(({camera, cluster, visitor}) => " + expression + ")");
  }

  private static double number(String expression) {
    return ((Number) page(expression)).doubleValue();
  }

  private static Object colourAt(double x, double y) {
    String pixel =
        "document.querySelector('canvas').getContext('2d').getImageData(camera.x(%1$s), camera.y(%1$s), 1, 1)"
            .formatted(List.of(x, y, 0));
    return page(
        "'#' + [..."
            + pixel
            + ".data.slice(0, 3)].map(v => v.toString(16).padStart(2, 0)).join('')");
  }

  private static Actions pointAt(double x, double y) {
    return new Actions(browser)
        .moveToElement(
            element("map"),
            (int) number("camera.x(" + List.of(x, y, 0) + ") - camera.width / 2"),
            (int) number("camera.y(" + List.of(x, y, 0) + ") - camera.height / 2"));
  }

  private static void choose(String list, String value) {
    element(list).findElement(By.cssSelector("[value='" + value + "']")).click();
  }

  private static WebElement element(String id) {
    return browser.findElement(By.id(id));
  }

  private static String text(String id) {
    return element(id).getText().replaceAll("\\s+", " ");
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().atMost(Duration.ofSeconds(30)).untilAsserted(assertion);
  }
}
