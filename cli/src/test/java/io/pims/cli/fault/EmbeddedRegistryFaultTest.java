package io.pims.cli.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Outcome;
import io.pims.client.ClientOptions;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.RefusedException;
import io.pims.client.Vector;
import io.pims.testing.DatabaseServer;
import io.pims.testing.Installed;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One process with an embedded registry, and what an operator does when its disk fails. */
class EmbeddedRegistryFaultTest {
  private static final NewObject STATUE = NewObject.of(Vector.of(0, 0), 1).withPersistent(true);

  @TempDir Path folder;
  private final List<String> flags = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private ChildCluster server;
  private PimsClient client;

  @BeforeEach
  void start() throws Exception {
    server = new ChildCluster(folder, 1, unused -> flags);
    server.startAll();
    client = PimsClient.connect(server.urls(0));
    ids.addAll(client.register(List.of(STATUE, STATUE)));
  }

  @AfterEach
  void stop() throws Exception {
    client.disconnect();
    server.close();
  }

  @Test
  void aFullDiskIsReportedAndRegistrationRecovers() throws Exception {
    long size = Files.size(folder.resolve("s0/registry.mv.db"));
    // The first limit tears a write, and the second refuses every byte.
    for (long limit : new long[] {size + 1000, 0}) {
      limitFileSize(Long.toString(limit));
      assertThatThrownBy(() -> client.register(STATUE))
          .isInstanceOfSatisfying(
              RefusedException.class,
              e -> assertThat(e.code()).isEqualTo(RefusedException.Code.UNAVAILABLE));
      assertThat(health()).contains("\"status\":\"up\"", "\"registry\":\"down\"");
      Outcome status = Outcome.of("status", "--connect", "127.0.0.1:" + server.port(0));
      assertThat(status.out()).containsPattern(" up +down +0 ");
      assertThat(status.err()).contains("the registry of 127.0.0.1:" + server.port(0) + " is down");
      assertThat(status.exitCode()).isOne();

      limitFileSize("unlimited");
      await().atMost(ChildCluster.TIMEOUT).until(() -> health().contains("\"registry\":\"up\""));
      ids.add(client.register(STATUE));
    }

    client.disconnect();
    server.kill(0);
    assertAllComeBack();
  }

  @Test
  void aDamagedFolderIsRefusedAndThenSalvaged() throws Exception {
    client.disconnect();
    server.kill(0);
    Path file = folder.resolve("s0/registry.mv.db");
    byte[] damaged = Files.readAllBytes(file);
    Arrays.fill(damaged, 8192, 8192 + 4096, (byte) 0);
    Files.write(file, damaged);

    server.launch(0);
    assertThat(server.process(0).waitFor()).isOne();
    Outcome check = Outcome.of("registry", "check", "--data", path("s0"));
    assertThat(check.err()).contains("is damaged: registry.mv.db has changed").hasLineCount(1);
    assertThat(check.exitCode()).isOne();
    assertThat(registry("salvage", "--data", path("s0"), path("saved"))).contains("2 objects");
    assertThat(Outcome.of("registry", "restore", "--data", path("s0"), path("saved")).exitCode())
        .isOne();
    assertThat(file).hasBinaryContent(damaged);

    Files.move(folder.resolve("s0"), folder.resolve("damaged"));
    registry("restore", "--data", path("s0"), path("saved"));
    assertAllComeBack();
  }

  @Test
  void aBackupOfARunningServerMovesIntoASharedRegistry() throws Exception {
    assertThat(registry("check", "--data", path("s0")))
        .contains("sound, with 2 objects of 1 client");
    registry("backup", "--data", path("s0"), path("backup"));
    String afterBackup = client.register(STATUE);
    client.disconnect();
    server.kill(0);

    try (DatabaseServer database = DatabaseServer.start()) {
      String url = database.newDatabaseUrl();
      assertThat(Outcome.of("registry", "restore", "--db", url, path("backup")).exitCode())
          .isEqualTo(2);
      registry("restore", "--db", url, "--name", "s0", path("backup"));
      flags.addAll(List.of("--db", url));
      assertAllComeBack();
      assertThat(client.register(STATUE)).isNotEqualTo(afterBackup).isNotIn(ids);
      assertThat(registry("check", "--db", url, "--name", "s0")).contains("3 objects");
    }
  }

  private void assertAllComeBack() throws Exception {
    server.startAll();
    ClientOptions resume = ClientOptions.defaults().withResume(client.resumeSecret());
    client = PimsClient.connect(server.urls(0), resume);
    assertThat(client.objects()).containsExactlyInAnyOrderElementsOf(ids);
  }

  private static String registry(String... args) {
    var line = new ArrayList<>(List.of("registry"));
    line.addAll(List.of(args));
    Outcome outcome = Outcome.of(line.toArray(String[]::new));
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return outcome.out();
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  /** Throws unless the answer is 200. */
  private String health() throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + (server.port(0) + 1) + "/health");
    try (InputStream body = uri.toURL().openStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private void limitFileSize(String bytes) throws Exception {
    String prlimit = Installed.program("prlimit", "util-linux").toString();
    String pid = Long.toString(server.process(0).pid());
    assertThat(
            new ProcessBuilder(prlimit, "--pid", pid, "--fsize=" + bytes + ":").start().waitFor())
        .isZero();
  }
}
