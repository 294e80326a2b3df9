package io.pims.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.registry.RegistryChange.Checkpoint;
import io.pims.registry.RegistryChange.InsertObjects;
import io.pims.registry.RegistryChange.PutClient;
import io.pims.registry.RegistryChange.RemoveClient;
import io.pims.registry.RegistryChange.RemoveObjects;
import io.pims.registry.RegistryChange.UpdateObject;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a registry does on every database. */
abstract class RegistryBehaviour {
  static final Duration LINGER = Duration.ofMillis(5250);
  static final PutClient PUT_ANN = new PutClient("ann", LINGER);
  static final Situation MOVED = Situation.at(7, 8, 9);

  Registry registry;

  /** Opens the same server's registry each time within a test. */
  abstract Registry open() throws RegistryException;

  /** Reads that registry while it is open. */
  abstract RegistrySnapshot snapshot() throws RegistryException;

  @BeforeEach
  void openRegistry() throws RegistryException {
    registry = open();
  }

  @AfterEach
  void closeRegistry() {
    registry.close();
  }

  @Test
  void idsAreWellFormedAndNeverReused() throws Exception {
    String identity = registry.identity();
    var ids = new ArrayList<>(registry.newIds(3));
    ids.addAll(registry.newIds(Registry.ID_BLOCK - 1));
    ids.addAll(registry.newIds(2 * Registry.ID_BLOCK));
    registry.write(List.of(PUT_ANN, insert("ann", ids.get(0)), new RemoveClient("ann")));

    assertThat(restart()).isEmpty();
    ids.addAll(registry.newIds(Registry.ID_BLOCK + 1));

    assertThat(registry.identity()).isEqualTo(identity);
    assertThat(ids).doesNotHaveDuplicates().allMatch(id -> id.matches("[a-z0-9-]{1,32}"));
  }

  @Test
  void eachRestartRaisesEpochsByOne() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "z", "10"), new PutClient("Ann", Duration.ZERO)));

    for (int epoch = 2; epoch <= 3; epoch++) {
      assertThat(restart())
          .containsExactly(
              new StoredClient("Ann", Duration.ZERO, List.of()),
              ann(object("z", epoch), object("10", epoch)))
          .as("a retry raises nothing")
          .isEqualTo(registry.recover());
    }
  }

  @Test
  void valuesComeBackExactly() throws Exception {
    byte[] state = new byte[100_000];
    new Random(1).nextBytes(state);
    Profile profile =
        Profile.ofAura(Double.MIN_VALUE)
            .withEmits(Map.of("radio", 2000.0, "équipe", 1e15))
            .withSenses(Map.of("radio", 0.0))
            .withBox(new Vector(1, 2, 0))
            .withMargin(0.1)
            .withSwept(true)
            .withPacing(
                new Pacing(
                    Pacing.Policy.ATTENUATED, 120, 40, 179.5, Duration.ofNanos(2_500_000_001L)))
            .withMaxSpeed(0.1 + 0.2)
            .withName("\0'\\ Ünï 🙂 \ud800  ")
            .withType(" ")
            .withWorld("世".repeat(70_000));
    var situation =
        new Situation(
            new Vector(-0.0, 1e15, Math.nextUp(1.0)),
            new Vector(-Double.MAX_VALUE, Math.PI, 0),
            State.of(state));
    var object = new StoredObject("a", 1L << 40, profile, situation, true);
    registry.write(List.of(PUT_ANN, new InsertObjects("ann", List.of(object))));

    assertThat(restart())
        .containsExactly(ann(new StoredObject("a", object.epoch() + 1, profile, situation, true)));
  }

  @Test
  void changesApplyInOrderAndMayBeRepeated() throws Exception {
    registry.write(
        List.of(
            new PutClient("ann", Duration.ZERO), new PutClient("bob", LINGER), insert("bob", "e")));
    Profile wide = Profile.withoutAura().withSenses(Map.of("presence", 50.0));
    List<RegistryChange> changes =
        List.of(
            PUT_ANN,
            insert("ann", "a", "A", "c"),
            new UpdateObject(new StoredObject("a", 1, wide, MOVED, true)),
            checkpoint(1, List.of("A")),
            remove("c", 1),
            insert("bob", "d"),
            new RemoveClient("bob"));

    registry.write(changes);
    registry.write(changes);

    assertThat(restart())
        .containsExactly(ann(moved("A", 2), new StoredObject("a", 2, wide, MOVED, true)));
  }

  @Test
  void anOldEpochChangesNothing() throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a", "b", "c")));
    restart();

    registry.write(
        List.of(
            new UpdateObject(moved("a", 1)),
            checkpoint(1, List.of("b")),
            remove("c", 1),
            insert("ann", "a")));

    assertThat(restart()).containsExactly(ann(object("a", 3), object("b", 3), object("c", 3)));
  }

  @Test
  void aLargeCheckpointSkipsWhatIsGone() throws Exception {
    List<String> ids = registry.newIds(2500);
    String gone = ids.get(1700);
    registry.write(List.of(PUT_ANN, insert("ann", ids.toArray(String[]::new)), remove(gone, 1)));

    registry.write(List.of(checkpoint(1, ids)));

    assertThat(restart().get(0).objects())
        .isEqualTo(ids.stream().filter(id -> !id.equals(gone)).map(id -> moved(id, 2)).toList());
  }

  @Test
  void aFailedWriteLeavesNothingBehind() throws Exception {
    assertThatThrownBy(() -> registry.write(List.of(PUT_ANN, insert("ann", "a", "x".repeat(33)))))
        .isInstanceOf(RegistryException.class);
    registry.write(List.of(new PutClient("bob", LINGER)));

    assertThat(restart()).containsExactly(new StoredClient("bob", LINGER, List.of()));
  }

  @Test
  void objectsOutliveAMissingClientRow() throws Exception {
    registry.write(List.of(insert("ann", "a")));

    assertThat(restart())
        .containsExactly(new StoredClient("ann", Duration.ZERO, List.of(object("a", 2))));
  }

  /** Some objects always move, some come to rest, and a few are changed or removed. */
  @Test
  void theLastSituationWinsWhicheverWayItWasWritten() throws Exception {
    var random = new Random(7);
    List<String> ids = new ArrayList<>(registry.newIds(300));
    var expected = new HashMap<String, Situation>();
    registry.write(List.of(PUT_ANN, insert("ann", ids.toArray(String[]::new))));
    ids.forEach(id -> expected.put(id, object(id, 1).situation()));
    for (int step = 0; step < 120; step++) {
      var entries = new ArrayList<Checkpoint.Entry>();
      for (int i = 0; i < 60; i++) {
        String id = ids.get(random.nextInt(ids.size() - step));
        entries.add(new Checkpoint.Entry(id, 1, Situation.at(step, i, 0)));
        expected.put(id, Situation.at(step, i, 0));
      }
      String changed = entries.get(0).id();
      expected.put(changed, MOVED);
      String removed = ids.remove(random.nextInt(ids.size()));
      expected.remove(removed);
      var stale = new Checkpoint.Entry(entries.get(1).id(), 0, Situation.at(-1, -1, -1));
      registry.write(
          List.of(
              new Checkpoint(entries),
              new UpdateObject(moved(changed, 1)),
              new Checkpoint(List.of(stale)),
              remove(removed, 1)));
    }

    assertThat(situations(snapshot().clients())).isEqualTo(expected);
    assertThat(situations(restart())).isEqualTo(expected);
  }

  private static Map<String, Situation> situations(List<StoredClient> clients) {
    return clients.get(0).objects().stream()
        .collect(Collectors.toMap(StoredObject::id, StoredObject::situation));
  }

  @Test
  void aBackupFillsAnEmptyRegistryAndNoOther(@TempDir Path files) throws Exception {
    registry.write(List.of(PUT_ANN, insert("ann", "a", "b"), checkpoint(1, List.of("b"))));
    snapshot().writeTo(files.resolve("backup"));
    RegistrySnapshot backup = RegistrySnapshot.readFrom(files.resolve("backup"));

    assertThatThrownBy(() -> registry.restore(backup)).hasMessageContaining("not empty");
    registry.write(List.of(new RemoveClient("ann")));
    registry.restore(backup);

    assertThat(restart()).containsExactly(ann(object("a", 2), moved("b", 2)));
  }

  List<StoredClient> restart() throws RegistryException {
    registry.close();
    registry = open();
    return registry.recover();
  }

  static StoredClient ann(StoredObject... objects) {
    return new StoredClient("ann", LINGER, List.of(objects));
  }

  static StoredObject object(String id, long epoch) {
    return new StoredObject(id, epoch, Profile.ofAura(5), Situation.at(1, 2, 3), false);
  }

  static StoredObject moved(String id, long epoch) {
    return new StoredObject(id, epoch, Profile.ofAura(5), MOVED, false);
  }

  static RegistryChange insert(String client, String... ids) {
    return new InsertObjects(client, List.of(ids).stream().map(id -> object(id, 1)).toList());
  }

  static RegistryChange checkpoint(long epoch, List<String> ids) {
    return new Checkpoint(ids.stream().map(id -> new Checkpoint.Entry(id, epoch, MOVED)).toList());
  }

  static RegistryChange remove(String id, long epoch) {
    return new RemoveObjects(List.of(new RemoveObjects.Entry(id, epoch)));
  }
}
