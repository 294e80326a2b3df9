package io.pims.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.testing.ChildJvm;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedRegistryTest extends RegistryBehaviour {
  @TempDir Path temp;

  @Override
  Registry open() throws RegistryException {
    return Registry.openEmbedded(folder());
  }

  @Override
  RegistrySnapshot snapshot() throws RegistryException {
    return RegistrySnapshot.ofEmbedded(folder());
  }

  private Path folder() {
    return temp.resolve("new folder/data");
  }

  /** Registers objects for ever, and prints each id once it is acknowledged. */
  static final class Writer {
    public static void main(String[] args) throws Exception {
      Registry registry = Registry.openEmbedded(Path.of(args[0]));
      while (!System.out.checkError()) {
        String id = registry.newIds(1).get(0);
        registry.write(List.of(PUT_ANN, insert("ann", id)));
        System.out.println(id);
      }
    }
  }

  @Test
  void acknowledgedWritesSurviveKill9() throws Exception {
    Path folder = temp.resolve("killed");
    var acknowledged = new ArrayList<String>();
    for (int writes : new int[] {1, 900}) {
      Process child = ChildJvm.start(Writer.class, folder.toString());
      try (BufferedReader ids = child.inputReader(UTF_8)) {
        acknowledged.add(ids.readLine());
        assertThatThrownBy(() -> Registry.openEmbedded(folder))
            .hasMessageEndingWith("another server holds it");
        ids.lines().limit(writes).forEach(acknowledged::add);
        assertThat(RegistrySnapshot.ofEmbedded(folder).clients().get(0).objects())
            .as("a backup while it writes")
            .extracting(StoredObject::id)
            .containsAll(acknowledged);
        // Through the handle, the pipe stays open, with the very last acknowledgements in it.
        child.toHandle().destroyForcibly();
        ids.lines().forEach(acknowledged::add);
        assertThat(child.waitFor()).isEqualTo(128 + 9);
      } finally {
        child.destroyForcibly();
      }
    }

    try (Registry survivor = Registry.openEmbedded(folder)) {
      assertThat(acknowledged).hasSizeGreaterThan(900).doesNotHaveDuplicates();
      assertThat(survivor.recover().get(0).objects())
          .extracting(StoredObject::id)
          .containsAll(acknowledged)
          .doesNotContainAnyElementsOf(survivor.newIds(1000));
    }
  }

  /** A kill can come at any instant, and only an append-only file makes every instant safe. */
  @Test
  void aCommitNeverWritesOverEarlierOnes() throws Exception {
    Path file = folder().resolve("registry.mv.db");
    int header = 2 * 4096;
    registry.close();
    // Otherwise H2 would wait 45 s before it thought of using dead space again.
    try (Connection h2 = H2File.connect(folder())) {
      new Sql(h2).update("SET RETENTION_TIME 0");
    }
    registry = open();

    for (int i = 0; i < 50; i++) {
      byte[] before = Files.readAllBytes(file);
      registry.write(List.of(new RegistryChange.PutClient("ann", Duration.ofSeconds(i))));
      byte[] after = Files.readAllBytes(file);

      assertThat(after.length).isGreaterThan(before.length);
      assertThat(Arrays.mismatch(before, header, before.length, after, header, before.length))
          .isEqualTo(-1);
    }
  }

  @Test
  void theReleasesDataFolderOpens() throws Exception {
    Path folder = temp.resolve("released");
    ReleasedRegistry.copyTo(folder);

    try (Registry released = Registry.openEmbedded(folder)) {
      ReleasedRegistry.assertIntact(released, "2b4oxa32d2", "2b4oxa32d2");
    }
  }

  @Test
  void theFileStaysSmallUnderChurn() throws Exception {
    for (int i = 0; i < 1500; i++) {
      List<String> ids = registry.newIds(3);
      registry.write(
          List.of(
              insert("ann", ids.get(0)),
              insert("bob", ids.get(1), ids.get(2)),
              new RegistryChange.RemoveClient("bob")));
    }

    assertThat(Files.size(folder().resolve("registry.mv.db"))).isLessThan(9 << 20);
    assertThat(restart().get(0).objects()).hasSize(1500);
  }

  @Test
  void objectsThatKeepMovingCostNoRowUpdatesAndTheLogStaysBounded() throws Exception {
    List<String> ids = registry.newIds(1000);
    registry.write(List.of(PUT_ANN, insert("ann", ids.toArray(String[]::new))));
    registry.write(List.of(checkpoint(1, ids)));
    String resting = ids.remove(0);
    for (int round = 0; round < 20; round++) {
      for (List<String> part : Sql.batches(ids, 333)) {
        registry.write(List.of(checkpoint(1, part)));
      }
    }
    registry.close();

    try (Connection h2 = H2File.connect(folder())) {
      var sql = new Sql(h2);
      String moved = "SELECT id FROM pims_object WHERE situation = ?";
      assertThat(sql.texts(moved, ValueFormat.encode(MOVED))).containsExactly(resting);
      assertThat(sql.texts("SELECT segment FROM pims_checkpoint")).hasSize(3);
    }
  }

  @Test
  void aFolderServesOneServerAndEachHasItsOwnIdentity() throws Exception {
    assertThatThrownBy(() -> Registry.openEmbedded(folder().resolve("../data")))
        .hasMessage(
            "cannot use the data folder " + folder().toRealPath() + ": another server holds it");
    try (Registry other = Registry.openEmbedded(temp.resolve("other"))) {
      assertThat(other.identity()).isNotEqualTo(registry.identity());
    }
  }

  @Test
  void anUnusableFolderIsNamed() throws Exception {
    Path file = Files.writeString(temp.resolve("file"), "");
    assertThatThrownBy(() -> Registry.openEmbedded(file))
        .hasMessageEndingWith(file + " is not a folder");
    assertThatThrownBy(() -> Registry.openEmbedded(temp.resolve("a;b")))
        .hasMessageContainingAll("a;b", "';'");
  }

  @Test
  void aDamagedFileIsReportedAndKept() throws Exception {
    String junk = "not a database\n".repeat(1000);
    Path file = Files.writeString(temp.resolve("registry.mv.db"), junk);

    assertThatThrownBy(() -> Registry.openEmbedded(temp))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("corrupt");
    assertThat(file).hasContent(junk);
  }
}
