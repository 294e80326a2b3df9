package io.pims.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.pims.testing.DatabaseServer;
import io.pims.testing.Relay;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** Runs the JavaScript client's cases and its example in a browser, against two real servers. */
class BrowserTest {
  private static final Path CLIENT_API = Path.of("..", "client-api").toAbsolutePath().normalize();
  private static final String CALL =
      """
      const [name, values, done] = arguments;
      import("/js/test/run.js")
        .then((runner) => runner[name](...values))
        .then((result) => done(result ?? "passed"), (error) => done(error.stack));
      """;

  private static ChromeDriver browser;
  private final Resources resources = new Resources();
  private HttpServer pages;
  private TestServers servers;
  private Relay relay;
  private String db;

  @TempDir Path folder;

  @BeforeEach
  void start() throws IOException {
    browser = browser == null ? Chromium.start() : browser;
    pages = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    pages.createContext("/", BrowserTest::serveFile);
    pages.createContext("/fault/", this::causeFault);
    pages.start();
    resources.add(() -> pages.stop(0));
    // The third's ports are for the relay, and for a server that is down.
    servers = new TestServers(folder, 3);
  }

  @AfterEach
  void stop() {
    resources.close();
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.quit();
    }
  }

  @TestFactory
  Stream<DynamicTest> withARegistryEach() throws IOException {
    return cases(List.of("protocol.js", "reconnecting.js"));
  }

  @TestFactory
  Stream<DynamicTest> withASharedRegistry() throws IOException {
    db = resources.add(DatabaseServer.start()).newDatabaseUrl();
    return cases(List.of("regions.js"));
  }

  @Test
  void theExampleRunsButOnlyFromAnAllowedOrigin() throws IOException {
    assertThat(Path.of("..", "docs", "browser.md"))
        .content(UTF_8)
        .contains(Files.readString(CLIENT_API.resolve("examples/meet.js")));
    resources.add(servers);
    startServer(0);
    openExample("127.0.0.1");
    await().atMost(Duration.ofSeconds(30)).until(BrowserTest::pageText, "I see ball"::equals);
    openExample("localhost");
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> servers.metric(0, "pims_origins_refused_total") == 1);
    assertThat(pageText()).isEmpty();
  }

  private Stream<DynamicTest> cases(List<String> files) throws IOException {
    resources.add(servers);
    startServer(0);
    startServer(1);
    servers.awaitFormed();
    relay = resources.add(new Relay(servers.port(2), servers.port(0) + 1));
    Map<String, String> urls =
        Map.of(
            "a",
            url(servers.port(0) + 1),
            "b",
            url(servers.port(1) + 1),
            "relayed",
            url(relay.port()),
            "nobody",
            url(relay.port() + 1));
    browser.get(origin("127.0.0.1") + "/js/package.json");
    Object names = call("list", files);
    assertThat(names).asInstanceOf(InstanceOfAssertFactories.LIST).isNotEmpty();
    return ((List<?>) names)
        .stream()
            .map(
                name ->
                    dynamicTest(
                        name.toString(),
                        () ->
                            assertThat(call("run", files, name, urls))
                                .as("%s", name)
                                .isEqualTo("passed")));
  }

  private static Object call(String function, Object... values) {
    return browser.executeAsyncScript(CALL, function, List.of(values));
  }

  private void openExample(String host) {
    browser.get(origin(host) + "/examples/meet.html?server=" + url(servers.port(0) + 1));
  }

  private static String pageText() {
    return browser.findElement(By.tagName("body")).getText();
  }

  private void startServer(int server) {
    servers.start(
        server,
        settings -> {
          settings.join(servers.addresses(0)).allowOrigins(List.of(origin("127.0.0.1")));
          if (db != null) {
            settings.db(db).region(server == 0 ? ",,0," : "0,,,");
          }
        });
  }

  private String origin(String host) {
    return "http://" + host + ":" + pages.getAddress().getPort();
  }

  private static String url(int port) {
    return "ws://127.0.0.1:" + port + "/ws";
  }

  /** Answers with how many bytes the relay has swallowed so far. */
  private void causeFault(HttpExchange exchange) throws IOException {
    switch (exchange.getRequestURI().getPath().substring("/fault/".length())) {
      case "cut" -> relay.refuse();
      case "swallow" -> relay.cut();
      case "swallow-answers" -> relay.cutAnswers();
      case "heal" -> relay.heal();
      case "none" -> {}
      case "restart-b" -> {
        servers.stop(1);
        startServer(1);
        servers.awaitFormed();
      }
      default -> throw new IOException("no such fault: " + exchange.getRequestURI());
    }
    reply(exchange, "text/plain", Long.toString(relay.swallowedBytes()));
  }

  private static void serveFile(HttpExchange exchange) throws IOException {
    Path file = CLIENT_API.resolve(exchange.getRequestURI().getPath().substring(1)).normalize();
    if (file.startsWith(CLIENT_API) && Files.isRegularFile(file)) {
      reply(
          exchange,
          file.toString().endsWith(".html") ? "text/html" : "text/javascript",
          Files.readString(file));
    } else {
      exchange.sendResponseHeaders(404, -1);
      exchange.close();
    }
  }

  private static void reply(HttpExchange exchange, String type, String text) throws IOException {
    byte[] body = text.getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
    exchange.sendResponseHeaders(200, body.length);
    try (exchange) {
      exchange.getResponseBody().write(body);
    }
  }
}
