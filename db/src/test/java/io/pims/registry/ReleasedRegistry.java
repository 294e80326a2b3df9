package io.pims.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/**
 * Registries that release 3618841 wrote, with every field in use. Never write them again with later
 * code.
 *
 * <p>A program on the release's jars opened an empty registry, wrote {@code clients(0)}, took one
 * id and closed it. {@code registry.mv.db.gz} is the data folder's file. {@code registry.sql} is
 * the same for the server "a" on MariaDB 10.11, from {@code mariadb-dump --compact --hex-blob} less
 * its comments.
 */
final class ReleasedRegistry {
  private ReleasedRegistry() {}

  static void copyTo(Path folder) throws IOException {
    try (InputStream file = new GZIPInputStream(resource("registry.mv.db.gz"))) {
      Files.copy(file, Files.createDirectories(folder).resolve("registry.mv.db"));
    }
  }

  static void loadInto(String url) throws IOException, SQLException {
    try (InputStream dump = resource("registry.sql");
        Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (String sql : new String(dump.readAllBytes(), UTF_8).strip().split(";\\s*", -1)) {
        if (!sql.isEmpty()) {
          statement.execute(sql);
        }
      }
    }
  }

  /** Asserts every stored value, and that ids go on after the block that the release reserved. */
  static void assertIntact(Registry registry, String identity, String storeIdentity)
      throws RegistryException {
    assertThat(registry.identity()).isEqualTo(identity);
    assertThat(registry.storeIdentity()).isEqualTo(storeIdentity);
    assertThat(registry.recover()).isEqualTo(clients(1));
    assertThat(registry.newIds(1)).containsExactly(identity + "-" + Integer.toString(4096, 36));
  }

  /** The stored clients, with every epoch raised by {@code restarts}. */
  private static List<StoredClient> clients(int restarts) {
    Profile full =
        Profile.ofAura(12.5)
            .withMaxSpeed(0.1 + 0.2)
            .withName("Zoë 🚀")
            .withType("ship")
            .withWorld("世界")
            .withEmits(Map.of("radio", 2000.0, "smell", 3.0))
            .withSenses(Map.of("radio", 0.0, "light", 1e15))
            .withBox(new Vector(1, 2, 3))
            .withMargin(0.25)
            .withSwept(true)
            .withPacing(
                new Pacing(Pacing.Policy.A3, 120, 40, 179.5, Duration.ofNanos(2_500_000_001L)));
    Situation moving =
        new Situation(
            new Vector(-0.0, 1e15, Math.nextUp(1.0)),
            new Vector(-1, Math.PI, 0.5),
            State.of(new byte[] {0, -1, 39, 92, 10}));
    List<StoredObject> paced = new ArrayList<>();
    for (String policy : List.of("NONE", "CIRCLE", "ATTENUATED", "FOV")) {
      Pacing pacing =
          new Pacing(Pacing.Policy.valueOf(policy), 100, 10, 90, Duration.ofMillis(250));
      paced.add(
          new StoredObject(
              "paced-" + paced.size(),
              1 + restarts,
              Profile.ofAura(1).withPacing(pacing),
              Situation.at(paced.size(), 0, 0),
              false));
    }
    return List.of(
        new StoredClient(
            "ann",
            Duration.ofMillis(5250),
            List.of(
                new StoredObject("full", (1L << 40) + restarts, full, moving, true),
                new StoredObject(
                    "plain", 1 + restarts, Profile.withoutAura(), Situation.at(1, 2, 3), false))),
        new StoredClient("bob", Duration.ofHours(1), paced),
        new StoredClient("idle", Duration.ZERO, List.of()));
  }

  private static InputStream resource(String name) {
    return ReleasedRegistry.class.getResourceAsStream("release/" + name);
  }
}
