package io.pims.server.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.registry.Registry;
import io.pims.registry.RegistryChange;
import io.pims.registry.RegistryChange.Checkpoint;
import io.pims.registry.RegistryChange.InsertObjects;
import io.pims.registry.RegistryChange.PutClient;
import io.pims.registry.RegistryChange.UpdateObject;
import io.pims.registry.RegistryException;
import io.pims.registry.RegistrySnapshot;
import io.pims.registry.StoredObject;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.ingress.Doorbell;
import io.pims.testing.DatabaseServer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A writer whose clients ann and bob have an object each, while another connection interferes. */
class SharedRegistryWriterTest {
  private static DatabaseServer database;

  private final String url = database.newDatabaseUrl();
  private final Metrics metrics = new Metrics();
  private final List<String> outcomes = new ArrayList<>();
  private Registry registry;
  private RegistryWriter writer;
  private Connection other;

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

  @BeforeEach
  void open() throws Exception {
    registry = Registry.openShared(url, "s");
    for (String client : List.of("ann", "bob")) {
      registry.write(
          List.of(
              new PutClient(client, Duration.ZERO),
              new InsertObjects(client, List.of(object(client + "-1", 0)))));
    }
    writer = new RegistryWriter(registry, new Doorbell(), metrics);
    other = DriverManager.getConnection(url);
    other.setAutoCommit(false);
  }

  @AfterEach
  void close() throws Exception {
    other.close();
    writer.close();
    registry.close();
    metrics.close();
  }

  @Test
  void aLockedRowHoldsUpOnlyItsOwnClient() throws Exception {
    execute("UPDATE pims_object SET epoch = 99 WHERE id = 'ann-1'");

    writer.writeSoon(new Checkpoint(List.of(entry("ann-1", 1), entry("bob-1", 1))));
    writer.ask(
        shared -> shared.claim("ann"),
        claimed -> outcomes.add("claimed"),
        () -> outcomes.add("claim refused"));
    change("ann-1", 2);
    change("bob-1", 2);

    runUntil(() -> outcomes.size() == 3);
    assertThat(outcomes).startsWith("bob-1 changed").contains("claim refused", "ann-1 refused");
    assertThat(savedX()).containsExactly(0.0, 2.0);
    assertThat(writer.isUp()).isTrue();
    assertThat(writer.isKeepingUp()).isTrue();
    assertThat(metrics.read("registry.failures")).isZero();
    assertThat(metrics.read("registry.lag.milliseconds")).isGreaterThanOrEqualTo(2500);

    other.rollback();
    runUntil(() -> metrics.read("registry.lag.milliseconds") == 0);
    assertThat(savedX()).containsExactly(1.0, 2.0);
  }

  @Test
  void aChangeStaysBehindACheckpointThatMetALock() throws Exception {
    execute("UPDATE pims_object SET epoch = 99 WHERE id = 'ann-1'");
    writer.writeSoon(new Checkpoint(List.of(entry("ann-1", 1))));
    runUntil(() -> metrics.read("registry.postponed") > 0);

    other.rollback();
    change("ann-1", 2);

    runUntil(() -> !outcomes.isEmpty() && metrics.read("registry.lag.milliseconds") == 0);
    assertThat(outcomes).containsExactly("ann-1 changed");
    assertThat(savedX()).containsExactly(2.0, 0.0);
  }

  @Test
  void anIdleWriterNoticesThatTheDatabaseHangsAndIsBack() throws Exception {
    database.setPaused(true);
    try {
      runUntil(() -> metrics.read("registry.up") == 0);
    } finally {
      database.setPaused(false);
    }
    runUntil(() -> metrics.read("registry.up") == 1);
  }

  @Test
  void aWriterLearnsThatItsNameWasTaken() throws Exception {
    execute("UPDATE pims_lease SET holder = 0");
    other.commit();

    assertThat(writer.nameLost())
        .succeedsWithin(Duration.ofSeconds(30))
        .asString()
        .contains("took the name 's'");
  }

  private void execute(String sql) throws Exception {
    try (Statement statement = other.createStatement()) {
      assertThat(statement.executeUpdate(sql)).isOne();
    }
  }

  private void runUntil(Callable<Boolean> condition) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInSameThread()
        .until(
            () -> {
              writer.reportOutcomes(System.nanoTime());
              return condition.call();
            });
  }

  private List<Double> savedX() throws RegistryException {
    return RegistrySnapshot.ofShared(url, "s").clients().stream()
        .map(client -> client.objects().get(0).situation().position().x())
        .toList();
  }

  private void change(String id, double x) {
    writer.submit(
        new Transaction() {
          @Override
          public List<RegistryChange> changes(List<String> newIds) {
            return List.of(new UpdateObject(object(id, x)));
          }

          @Override
          public List<RegistryChange> undo() {
            throw new AssertionError("nothing was written in vain");
          }

          @Override
          public void committed() {
            outcomes.add(id + " changed");
          }

          @Override
          public void failed() {
            outcomes.add(id + " refused");
          }
        });
  }

  private static StoredObject object(String id, double x) {
    return new StoredObject(id, 1, Profile.ofAura(1), Situation.at(x, 0, 0), true);
  }

  private static Checkpoint.Entry entry(String id, double x) {
    return new Checkpoint.Entry(id, 1, Situation.at(x, 0, 0));
  }
}
