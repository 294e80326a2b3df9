package io.pims.cli.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.client.Listener;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import io.pims.testing.DatabaseServer;
import io.pims.testing.FreePorts;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Two servers on one MariaDB divide the world at x = 0, and a walker goes to and fro. */
class RegionTest extends GatewayFixture {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);
  private static final List<String> NAMES = List.of("west", "east");

  private static final List<Server> servers = new ArrayList<>();
  private static final int firstPort = FreePorts.block(8);
  private static DatabaseServer database;

  @BeforeAll
  static void start(@TempDir Path folder) throws StartException {
    database = DatabaseServer.start();
    String url = database.newDatabaseUrl();
    for (String region : List.of(",,0,", "0,,,")) {
      String name = NAMES.get(servers.size());
      servers.add(
          Server.start(
              ServerSettings.builder()
                  .name(name)
                  .port(firstPort + 4 * servers.size())
                  .data(folder.resolve(name))
                  .db(url)
                  .region(region)
                  .band(2)
                  .join(List.of(InetSocketAddress.createUnresolved("127.0.0.1", firstPort)))
                  .build()));
    }
    await().atMost(TIMEOUT).until(() -> servers.stream().allMatch(server -> server.peers() == 1));
  }

  @AfterAll
  static void stop() throws IOException {
    servers.forEach(Server::close);
    if (database != null) {
      database.close();
    }
  }

  private PimsClient connect(int server, TransportKind transport, Listener listener) {
    return connect(transport.url("127.0.0.1", firstPort + 4 * server), DEFAULTS, listener);
  }

  @ParameterizedTest
  @EnumSource(TransportKind.class)
  void nobodyNoticesAHandover(TransportKind transport) {
    RecordingListener walkerHeard = new RecordingListener();
    PimsClient walker = connect(0, transport, walkerHeard);
    String lead = walker.register(at(-5, 50).withName("lead"));
    String pet = walker.register(at(-500, 1).withName("pet"));
    List<RecordingListener> heard = List.of(new RecordingListener(), new RecordingListener());
    List<PimsClient> neighbours =
        List.of(connect(0, transport, heard.get(0)), connect(1, transport, heard.get(1)));
    List<String> ids =
        neighbours.stream().map(client -> client.register(at(0, 1).withName("neighbour"))).toList();
    walker.follow(lead);
    settle();
    Stream.of(walkerHeard, heard.get(0), heard.get(1)).forEach(RecordingListener::take);

    AtomicInteger said = new AtomicInteger();
    for (int crossing = 1; crossing <= 4; crossing++) {
      int side = crossing % 2;
      walker.move(lead, Vector.of(10 * side - 5, 0));
      await()
          .atMost(TIMEOUT)
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(2))
          .until(
              () -> {
                int n = said.incrementAndGet();
                walker.send(lead, "presence", "walker " + n);
                neighbours.get(0).send(ids.get(0), "presence", "west " + n);
                neighbours.get(1).send(ids.get(1), "presence", "east " + n);
                return walker.serverName().equals(NAMES.get(side));
              });
    }
    settle();

    assertThat(walker.objects()).containsExactlyInAnyOrder(lead, pet);
    assertThat(walker.viewOf(lead)).containsOnlyKeys(ids);
    assertHeardOnly(walkerHeard, said.get(), "west", "east");
    assertHeardOnly(heard.get(0), said.get(), "walker", "east");
    assertHeardOnly(heard.get(1), said.get(), "walker", "west");
  }

  @Test
  void aClientStaysInsideTheBandOrUnlessItFollows() {
    PimsClient insideBand = connect(0, TransportKind.JSON, new RecordingListener());
    insideBand.follow(insideBand.register(at(2, 1)));
    PimsClient notFollowing = connect(0, TransportKind.JSON, new RecordingListener());
    notFollowing.register(at(100, 1));
    // The check that hands this client over has also looked at the other two.
    PimsClient beyondBand = connect(0, TransportKind.JSON, new RecordingListener());
    beyondBand.follow(beyondBand.register(at(2.1, 1)));
    await().atMost(TIMEOUT).until(() -> beyondBand.serverName().equals("east"));
    settle();
    assertThat(List.of(insideBand.serverName(), notFollowing.serverName())).containsOnly("west");
  }

  /** Every event of these speakers, in order, and no enter, leave or gap. */
  private static void assertHeardOnly(RecordingListener recorder, int count, String... speakers) {
    List<String> lines =
        recorder.take().stream().filter(line -> !line.startsWith("update")).toList();
    for (String speaker : speakers) {
      assertThat(lines)
          .filteredOn(line -> line.contains(speaker))
          .containsExactlyElementsOf(
              IntStream.rangeClosed(1, count)
                  .mapToObj(n -> "presence: " + speaker + " " + n)
                  .toList());
    }
    assertThat(lines).allMatch(line -> line.startsWith("presence: "));
  }
}
