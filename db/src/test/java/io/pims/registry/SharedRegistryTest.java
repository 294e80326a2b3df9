package io.pims.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.pims.registry.RegistryChange.PutClient;
import io.pims.registry.RegistryChange.RemoveClient;
import io.pims.testing.DatabaseServer;
import io.pims.testing.FreePorts;
import io.pims.testing.Relay;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedRegistryTest extends RegistryBehaviour {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private static DatabaseServer database;

  private final String url = database.newDatabaseUrl();

  @BeforeAll
  static void startDatabase() {
    database = DatabaseServer.start();
  }

  @AfterAll
  static void stopDatabase() throws Exception {
    if (database != null) {
      database.close();
    }
  }

  @Override
  Registry open() throws RegistryException {
    return Registry.openShared(url, "a");
  }

  @Override
  RegistrySnapshot snapshot() throws RegistryException {
    return RegistrySnapshot.ofShared(url, "a");
  }

  @Test
  void serversStartAtOnceAndKeepApart() throws Exception {
    String fresh = database.newDatabaseUrl();
    execute(fresh, "CREATE TABLE another_program (id INT)");
    List<Callable<String>> servers =
        Stream.of("a", "A", "a ", "🙂", "🙃")
            .<Callable<String>>map(name -> () -> registerOne(fresh, name))
            .toList();
    ExecutorService threads = Executors.newCachedThreadPool();
    var identities = new ArrayList<String>();
    try {
      for (Future<String> identity : threads.invokeAll(servers)) {
        identities.add(identity.get());
      }
    } finally {
      threads.shutdown();
    }

    assertThat(identities).doesNotHaveDuplicates();
  }

  private static String registerOne(String url, String name) throws RegistryException {
    try (Registry server = Registry.openShared(url, name)) {
      String id = server.newIds(1).get(0);
      server.write(List.of(new PutClient(id, LINGER), insert(id, id)));
      assertThat(server.recover()).extracting(StoredClient::key).containsExactly(id);
      return server.identity();
    }
  }

  @Test
  void anotherServerClaimsAClientAndFencesTheFirst() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a")));
    try (Registry other = Registry.openShared(url, "b")) {
      assertThat(other.storeIdentity()).isEqualTo(registry.storeIdentity());
      assertThat(other.claim("nobody")).isEmpty();
      StoredClient claimed = other.claim("ann").orElseThrow();
      assertThat(claimed.objects())
          .extracting(StoredObject::id, StoredObject::epoch)
          .containsExactly(tuple("a", 2L));
      assertThat(registry.clientKeys()).isEmpty();
      assertThat(other.clientKeys()).containsExactly("ann");
      registry.write(List.of(new RegistryChange.RemoveClient("ann")));
      assertThat(registry.claim("ann").orElseThrow().objects())
          .extracting(StoredObject::epoch)
          .containsExactly(3L);
    }
  }

  @Test
  void aReplacedRunCanNoLongerChangeAnything() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a")));
    // The first sends no heartbeats, as if it were paused.
    try (Registry successor = open()) {
      List<StoredClient> claimed = successor.recover();

      List<RegistryChange> late =
          List.of(
              new PutClient("ann", Duration.ZERO),
              checkpoint(1, List.of("a")),
              remove("a", 1),
              new RemoveClient("ann"));
      assertThatThrownBy(() -> registry.write(late)).isInstanceOf(NameLostException.class);

      assertThat(successor.recover()).isEqualTo(claimed).containsExactly(ann(object("a", 2)));
      assertThat(successor.newIds(10)).doesNotContainAnyElementsOf(registry.newIds(10));
    }
    assertThatThrownBy(registry::heartbeat).isInstanceOf(NameLostException.class);
  }

  @Test
  void aLiveServerKeepsItsNameEvenWhileItReconnects() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a")));
    for (boolean reconnecting : new boolean[] {false, true}) {
      if (reconnecting) {
        database.restart();
        assertThatThrownBy(registry::heartbeat).isInstanceOf(RegistryException.class);
      }
      var second = new FutureTask<>(this::open);
      new Thread(second).start();
      if (reconnecting) {
        // No connection holds the name until the second server has looked at the lease.
        await()
            .atMost(TIMEOUT)
            .until(() -> !query(url, "SHOW OPEN TABLES LIKE 'pims_lease'").isEmpty());
      }
      await().atMost(TIMEOUT).until(() -> heartbeat() && second.isDone());
      assertThatThrownBy(second::get).hasMessageContaining("a running server has the name 'a'");
    }

    assertThat(query(url, "SELECT MAX(clock) FROM pims_server")).containsExactly("4096");
    assertThat(registry.clientKeys()).containsExactly("ann");
    assertThat(restart()).containsExactly(ann(object("a", 2)));
  }

  private boolean heartbeat() throws RegistryException {
    registry.heartbeat();
    return true;
  }

  @Test
  void aServerThatLosesPowerInATransactionHoldsOnlyItsOwnRowsAndOnlyForAWhile() throws Exception {
    int port = URI.create(url.substring("jdbc:".length())).getPort();
    try (var relay = new Relay(FreePorts.block(1), port);
        var dark = SharedDatabase.open(url.replace(":" + port, ":" + relay.port()), "b")) {
      registry.write(List.of(PUT_ANN, insert("ann", "a")));
      var commit =
          new FutureTask<>(
              () ->
                  dark.transact(
                      sql -> {
                        sql.update("UPDATE pims_object SET epoch = 99");
                        relay.cut();
                        return true;
                      }));
      new Thread(commit).start();
      await().atMost(TIMEOUT).until(() -> relay.swallowedBytes() > 0);

      assertLocked(() -> registry.claim("ann"), "ann");
      assertLocked(() -> registry.write(List.of(checkpoint(1, List.of("a", "gone")))), "a");
      registry.write(List.of(new PutClient("bob", LINGER), insert("bob", "b")));
      registry.write(List.of(checkpoint(1, List.of("b")), new RemoveClient("bob")));

      var restart = new FutureTask<>(() -> Registry.openShared(url, "b"));
      new Thread(restart).start();
      await().atMost(TIMEOUT).until(() -> heartbeat() && restart.isDone());
      restart.get().close();
      assertThat(registry.claim("ann")).contains(ann(object("a", 2)));
      relay.refuse();
      assertThatThrownBy(commit::get).hasCauseInstanceOf(RegistryException.class);
    }
  }

  @Test
  void aClientWhoseRemovalMetALockIsNotBroughtBack() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a")));
    try (Connection other = DriverManager.getConnection(url)) {
      other.setAutoCommit(false);
      new Sql(other).update("UPDATE pims_object SET epoch = 99");
      assertLocked(() -> registry.write(List.of(new RemoveClient("ann"))), "ann");
    }

    assertThat(registry.clientKeys()).isEmpty();
    assertLocked(() -> registry.claim("ann"), "ann");
  }

  private static void assertLocked(ThrowingCallable call, String key) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            RowsLockedException.class, e -> assertThat(e.keys()).containsExactly(key));
  }

  @Test
  void anEmbeddedRegistryMovesInOnce(@TempDir Path folder) throws Exception {
    try (Registry embedded = Registry.openEmbedded(folder)) {
      embedded.write(List.of(PUT_ANN, insert("ann", "a"), checkpoint(1, List.of("a"))));
    }
    RegistrySnapshot snapshot = RegistrySnapshot.ofEmbedded(folder);

    registry.restore(snapshot);

    try (Registry other = Registry.openShared(url, "b")) {
      assertThatThrownBy(() -> other.restore(snapshot)).hasMessageContaining("the same clients");
    }
    assertThat(restart()).containsExactly(ann(moved("a", 2)));
  }

  @Test
  void writesFailWhileTheDatabaseIsDownAndThenGoOn() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a")));
    List<RegistryChange> later = List.of(insert("ann", "b"));

    database.kill();
    try {
      assertThatThrownBy(() -> registry.write(later)).isInstanceOf(RegistryException.class);
      assertThatThrownBy(this::open).hasMessageContaining("Connection refused");
    } finally {
      database.restart();
    }
    await()
        .atMost(Duration.ofSeconds(30))
        .ignoreException(RegistryException.class)
        .untilAsserted(() -> registry.write(later));

    assertThat(restart()).containsExactly(ann(object("a", 2), object("b", 2)));
  }

  @Test
  void errorsNameTheTroubleButNoPassword() {
    String place = url.substring(0, url.indexOf('?'));
    assertRefused(
        url.replace(DatabaseServer.PASSWORD, "hunter2"), place + " failed: Access denied");
    assertRefused(place.replace("//", "//pims:hunter2@"), place + " failed: Access denied");
    assertRefused(place + "?user=pims;password=hunter2", "Access denied");
    assertRefused(place + "?password=hunter2%", "password in the database URL has a bare %");
    assertRefused(place + ";password=hunter2", "must look like");
    assertRefused(place.replace("//", "//pims:hunter2/x@"), "must look like");
    assertRefused(place.replace("mysql", "mariadb") + "?password=hunter2", "must look like");
    assertRefused(url.replaceFirst("/pims\\d+\\?[^&]*&", "/?"), "names no database");
  }

  @Test
  void anUnknownUserIsDeniedWhicheverPluginMySqlPretendsThatItHas() {
    for (int i = 0; i < 8; i++) {
      assertRefused(url.replace("user=pims", "user=nobody" + i), "Access denied");
    }
  }

  private static void assertRefused(String url, String reason) {
    assertThatThrownBy(() -> Registry.openShared(url, "a"))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContainingAny("hunter2", DatabaseServer.PASSWORD)
        .hasNoCause();
  }

  @Test
  void theReleasesDatabaseOpens() throws Exception {
    String fresh = database.newDatabaseUrl();
    ReleasedRegistry.loadInto(fresh);

    try (Registry released = Registry.openShared(fresh, "a")) {
      ReleasedRegistry.assertIntact(released, "1rgzev2lh8", "d3qugyytzz");
    }
  }

  @Test
  void aRowFromALaterReleaseIsNamed() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a")));
    execute(url, "UPDATE pims_object SET profile = X'63'");

    assertThatThrownBy(this::restart).hasMessageContainingAll("object a", "format 99");
  }

  private static List<String> query(String url, String query) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      return new Sql(connection).texts(query);
    }
  }

  private static void execute(String url, String statement) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      new Sql(connection).update(statement);
    }
  }
}
