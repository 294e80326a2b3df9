package io.pims.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.pims.registry.RegistryChange.PutClient;
import io.pims.registry.RegistryChange.RemoveClient;
import io.pims.testing.DatabaseServer;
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
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SharedRegistryTest extends RegistryBehaviour {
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
    try (Registry successor = open()) {
      List<StoredClient> claimed = successor.recover();

      registry.write(
          List.of(
              new PutClient("ann", Duration.ZERO),
              checkpoint(1, List.of("a")),
              remove("a", 1),
              new RemoveClient("ann")));

      assertThat(successor.recover()).isEqualTo(claimed).containsExactly(ann(object("a", 2)));
      assertThat(successor.newIds(10)).doesNotContainAnyElementsOf(registry.newIds(10));
    }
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
        .until(() -> registry.write(later).isEmpty());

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

  private static void execute(String url, String statement) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      new Sql(connection).update(statement);
    }
  }
}
