package io.pims.cli.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.client.ClientOptions;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.RefusedException;
import io.pims.client.Vector;
import io.pims.testing.ChildJvm;
import io.pims.testing.DatabaseServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three processes on one MariaDB, under load. Each test leaves them whole for the next. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SharedRegistryFaultTest {
  private static final int WALKERS = 18;

  private DatabaseServer database;
  private ChildCluster servers;
  private final WanderingClients crowd = new WanderingClients();

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    database = DatabaseServer.start();
    String url = database.newDatabaseUrl();
    servers = new ChildCluster(folder, 3, server -> List.of("--db", url));
    servers.startAll();
    for (int i = 0; i < WALKERS; i++) {
      crowd.join(servers.urls(i % 3, (i + 1) % 3, (i + 2) % 3), ClientOptions.defaults());
    }
  }

  @AfterAll
  void stop() throws IOException {
    crowd.close();
    if (database != null) {
      servers.close();
      database.close();
    }
  }

  @AfterEach
  void everythingIsExactAgain() {
    servers.awaitFormed();
    crowd.awaitConnected();
    crowd.assertExact();
  }

  @Test
  void theClientsOfAKilledServerResumeOnTheOthersWithTheirIds() throws Exception {
    int victim = Integer.parseInt(crowd.servers().get(0).substring(1));
    servers.kill(victim);
    await().atMost(ChildCluster.TIMEOUT).until(() -> !crowd.servers().contains("s" + victim));
    servers.awaitPeers((victim + 1) % 3, 1);
    crowd.assertExact();
    servers.launch(victim);
    servers.awaitFormed();
    assertThat(crowd.servers()).doesNotContain("s" + victim);
  }

  @Test
  void aRollingRestartHandsEveryClientOver() throws Exception {
    int reconnectsBefore = crowd.reconnects.get();
    for (int server = 0; server < 3; server++) {
      assertThat(servers.terminate(server)).isZero();
      crowd.awaitConnected();
      assertThat(crowd.servers()).doesNotContain("s" + server);
      servers.launch(server);
      servers.awaitFormed();
    }
    assertThat(crowd.reconnects.get() - reconnectsBefore).as("breaks").isZero();
  }

  @Test
  void aPausedServerGivesUpWhatWasTakenOrRemovedMeanwhile() throws Exception {
    ClientOptions options = ClientOptions.defaults().withLinger(Duration.ofMinutes(5));
    NewObject statue = NewObject.of(Vector.of(0, 0), 1).withWorld("pause").withPersistent(true);
    try (PimsClient watcher = PimsClient.connect(servers.urls(1));
        PimsClient roamer =
            PimsClient.connect(
                servers.urls(0, 2), options.withAnswerTimeout(Duration.ofSeconds(6)))) {
      watcher.register(statue.withPersistent(false));
      String kept = roamer.register(statue);
      PimsClient quitter = PimsClient.connect(servers.urls(0), options);
      String removed = quitter.register(statue);
      quitter.disconnect();

      ChildJvm.signal(servers.process(0), "STOP");
      try {
        try (PimsClient successor =
            PimsClient.connect(servers.urls(2), options.withResume(quitter.resumeSecret()))) {
          successor.deregister(removed);
        }
        await().atMost(ChildCluster.TIMEOUT).until(() -> roamer.serverName().equals("s2"));
        roamer.move(kept, Vector.of(1, 1));
      } finally {
        ChildJvm.signal(servers.process(0), "CONT");
      }
      servers.awaitFormed();
      await()
          .atMost(ChildCluster.TIMEOUT)
          .untilAsserted(
              () -> {
                watcher.sync();
                assertThat(watcher.view()).containsOnlyKeys(kept);
                assertThat(watcher.view().get(kept).position()).isEqualTo(Vector.of(1, 1));
              });
      roamer.deregister(kept);
    }
  }

  @ParameterizedTest(name = "hung: {0}")
  @ValueSource(booleans = {false, true})
  void withoutTheDatabaseViewsGoOnAndRegistrationIsUnavailable(boolean hung) throws Exception {
    NewObject ball = NewObject.of(Vector.of(0, 0), 1).withWorld("outage");
    try (PimsClient client =
        PimsClient.connect(
            servers.urls(0),
            ClientOptions.defaults()
                .withLinger(Duration.ofMinutes(1))
                .withAnswerTimeout(Duration.ofSeconds(15)))) {
      if (hung) {
        database.setPaused(true);
      } else {
        database.kill();
      }
      try {
        assertThatThrownBy(() -> client.register(ball))
            .isInstanceOfSatisfying(
                RefusedException.class,
                e -> assertThat(e.code()).isEqualTo(RefusedException.Code.UNAVAILABLE));
        crowd.assertExact();
      } finally {
        if (hung) {
          database.setPaused(false);
        } else {
          database.restart();
        }
      }
      String id =
          await()
              .atMost(ChildCluster.TIMEOUT)
              .ignoreException(RefusedException.class)
              .until(() -> client.register(ball), Objects::nonNull);

      // What the registry holds is what a resume elsewhere finds: nothing of the refused tries.
      client.disconnect();
      ClientOptions resume = ClientOptions.defaults().withResume(client.resumeSecret());
      try (PimsClient successor =
          await()
              .atMost(ChildCluster.TIMEOUT)
              .ignoreException(RefusedException.class)
              .until(() -> PimsClient.connect(servers.urls(1), resume), Objects::nonNull)) {
        assertThat(successor.objects()).containsExactly(id);
      }
    }
  }
}
