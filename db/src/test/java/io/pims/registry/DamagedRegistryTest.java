package io.pims.registry;

import static io.pims.registry.H2File.BLOCK_BYTES;
import static io.pims.registry.RegistryBehaviour.PUT_ANN;
import static io.pims.registry.RegistryBehaviour.checkpoint;
import static io.pims.registry.RegistryBehaviour.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.registry.RegistryChange.InsertObjects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of an embedded registry of 300 objects whose file is harmed after a kill. */
class DamagedRegistryTest {
  private static byte[] good;
  private static byte[] checksum;
  private static byte[] oneCommitLater;
  private static List<StoredObject> objects;

  @TempDir Path folder;

  @BeforeAll
  static void fill(@TempDir Path original) throws Exception {
    byte[] state = new byte[1000];
    Arrays.fill(state, (byte) 'x');
    var heavy = new Situation(new Vector(1, 2, 3), null, State.of(state));
    try (Registry registry = Registry.openEmbedded(original)) {
      for (int commit = 0; commit < 30; commit++) {
        List<StoredObject> ten =
            registry.newIds(10).stream()
                .map(id -> new StoredObject(id, 1, Profile.ofAura(5), heavy, true))
                .toList();
        registry.write(List.of(PUT_ANN, new InsertObjects("ann", ten)));
      }
      registry.write(List.of(checkpoint(1, List.of(registry.identity() + "-0"))));
      objects = RegistrySnapshot.ofEmbedded(original).clients().get(0).objects();
      good = Files.readAllBytes(H2File.in(original));
      checksum = Files.readAllBytes(original.resolve(FileChecksum.FILE_NAME));
      registry.write(List.of(insert("ann", "unacknowledged")));
      oneCommitLater = Files.readAllBytes(H2File.in(original));
    }
    assertThat(objects).hasSize(300);
  }

  @Test
  void everyZeroedBlockIsRefusedAndCostsSalvageAtMostOneCommit() throws Exception {
    for (int at = H2File.HEADER_BYTES; at < good.length; at += BLOCK_BYTES) {
      place(zeroed(at, 1), true);
      assertRefused("has changed");

      List<StoredObject> saved = salvaged();
      assertThat(saved.size()).as("block at %s", at).isGreaterThanOrEqualTo(290);
      saved.removeAll(objects);
      assertThat(saved).as("altered by the block at %s", at).hasSizeLessThanOrEqualTo(1);
    }
  }

  @Test
  void salvageReadsPastSeveralLostCommits() throws Exception {
    place(zeroed(good.length / 2 / BLOCK_BYTES * BLOCK_BYTES, 20), true);

    assertThat(salvaged()).hasSizeBetween(230, 299).contains(objects.get(0), objects.get(299));
  }

  @Test
  void salvageReadsARewrittenFile() throws Exception {
    place(good, false);
    try (Connection h2 = H2File.connect(folder)) {
      new Sql(h2).update("SHUTDOWN COMPACT");
    }
    byte[] rewritten = Files.readAllBytes(H2File.in(folder));
    assertThat(rewritten.length).isLessThan(good.length / 4);
    Arrays.fill(rewritten, 0, H2File.HEADER_BYTES, (byte) 0);
    place(rewritten, false);

    assertThat(salvaged()).isEqualTo(objects);
  }

  @Test
  void aFlippedBitIsRefused() throws Exception {
    byte[] flipped = good.clone();
    flipped[good.length / 2] ^= 1;
    place(flipped, true);

    assertRefused("has changed");
  }

  @Test
  void aLostHeaderIsRefusedAndCostsSalvageNothing() throws Exception {
    place(zeroed(0, 2), true);

    assertRefused("is corrupt");
    assertThat(salvaged()).isEqualTo(objects);
  }

  @Test
  void aHalvedFileIsRefusedAndItsFirstHalfIsSalvaged() throws Exception {
    place(Arrays.copyOf(good, good.length / 2), true);

    assertRefused("is cut short: it has " + good.length / 2 + " of its " + good.length);
    assertThat(salvaged()).hasSizeBetween(100, 200);
  }

  @ParameterizedTest(name = "with a checksum: {0}")
  @ValueSource(booleans = {true, false})
  void anEmptiedFileIsRefused(boolean withChecksum) throws Exception {
    place(new byte[0], withChecksum);

    assertRefused("is empty");
  }

  @Test
  void aMissingFileIsRefused() throws Exception {
    Files.write(folder.resolve(FileChecksum.FILE_NAME), checksum);

    assertThatThrownBy(() -> Registry.openEmbedded(folder)).hasMessageContaining("is missing");
    assertThat(H2File.in(folder)).doesNotExist();
  }

  /** The release kept no checksum. */
  @Test
  void withoutAChecksumAZeroedBlockIsRefusedIfItCostsAnObject() throws Exception {
    int refusals = 0;
    // Damage to the last commits looks like a torn write.
    for (int at = H2File.HEADER_BYTES; at < good.length * 0.9; at += 3 * BLOCK_BYTES) {
      place(zeroed(at, 1), false);
      try {
        assertThat(RegistrySnapshot.ofEmbedded(folder).objectCount()).isEqualTo(300);
      } catch (RegistryException e) {
        refusals++;
        assertRefused("");
      }
    }
    assertThat(refusals).isGreaterThan(10);
  }

  @ParameterizedTest(name = "with a checksum: {0}")
  @ValueSource(booleans = {true, false})
  void aTornLastWriteIsNoDamage(boolean withChecksum) throws Exception {
    int written = oneCommitLater.length - good.length;
    for (int kept : new int[] {100, BLOCK_BYTES, written - 1}) {
      assertThat(kept).isLessThan(written);
      place(Arrays.copyOf(oneCommitLater, good.length + kept), withChecksum);

      for (int start = 0; start < 2; start++) {
        try (Registry registry = Registry.openEmbedded(folder)) {
          assertThat(registry.recover().get(0).objects()).hasSize(300 + start);
          registry.write(List.of(insert("ann", "later")));
        }
      }
    }
  }

  @Test
  void aDamagedBackupIsRefused() throws Exception {
    place(good, true);
    Path file = folder.resolve("backup");
    RegistrySnapshot snapshot = RegistrySnapshot.ofEmbedded(folder);
    snapshot.writeTo(file);
    assertThatThrownBy(() -> snapshot.writeTo(file)).hasMessageEndingWith("it exists already");
    byte[] whole = Files.readAllBytes(file);

    for (int at = 10; at < whole.length; at += 7) {
      byte[] flipped = whole.clone();
      flipped[at] = (byte) ~flipped[at];
      for (byte[] bytes : List.of(flipped, Arrays.copyOf(whole, at))) {
        Files.write(file, bytes);
        assertThatThrownBy(() -> RegistrySnapshot.readFrom(file))
            .isInstanceOf(RegistryException.class);
      }
    }
  }

  private static byte[] zeroed(int at, int blocks) {
    byte[] bytes = good.clone();
    Arrays.fill(bytes, at, at + blocks * BLOCK_BYTES, (byte) 0);
    return bytes;
  }

  private void place(byte[] file, boolean withChecksum) throws IOException {
    Files.write(H2File.in(folder), file);
    Files.deleteIfExists(folder.resolve(FileChecksum.FILE_NAME));
    if (withChecksum) {
      Files.write(folder.resolve(FileChecksum.FILE_NAME), checksum);
    }
  }

  private void assertRefused(String cause) throws IOException {
    byte[] before = Files.readAllBytes(H2File.in(folder));
    assertThatThrownBy(() -> Registry.openEmbedded(folder))
        .hasMessageContaining("is damaged: registry.mv.db " + cause);
    assertThatThrownBy(() -> RegistrySnapshot.ofEmbedded(folder))
        .hasMessageContaining("is damaged: registry.mv.db " + cause);
    assertThat(Arrays.mismatch(Files.readAllBytes(H2File.in(folder)), before)).isEqualTo(-1);
  }

  private List<StoredObject> salvaged() throws RegistryException {
    var saved = new ArrayList<StoredObject>();
    RegistrySnapshot.salvage(folder).clients().forEach(client -> saved.addAll(client.objects()));
    return saved;
  }
}
