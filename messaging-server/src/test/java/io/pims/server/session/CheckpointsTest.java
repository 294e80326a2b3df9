package io.pims.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.registry.RegistryException;
import io.pims.registry.RegistrySnapshot;
import io.pims.wire.Delivery;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a kill would leave in the registry, on a clock that the test moves. */
class CheckpointsTest {
  private static final int OBJECTS = 60_000;
  private static final Duration STEP = Duration.ofMillis(200);

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} clients")
  @ValueSource(ints = {6, 300})
  void sixtyThousandMovingObjectsAreSavedEvenlyAndWithinFiveSeconds(int clients) throws Exception {
    try (var rig = new HubRig(folder, Limits.DEFAULT.with(Limit.OBJECTS, 2L * OBJECTS))) {
      Map<HubRig.TestClient, List<String>> owners = new LinkedHashMap<>();
      for (int i = 0; i < clients; i++) {
        HubRig.TestClient owner = rig.connect("'linger':60");
        Delivery answer = owner.offer(OBJECTS / clients, k -> "'pos':[0,0],'emits':{'a':0}");
        owners.put(owner, ((Delivery.Registered) answer).ids());
      }
      HubRig.TestClient probe = rig.connect("'linger':0");

      for (int second = 1; second <= 10; second++) {
        for (var owner : owners.entrySet()) {
          move(owner.getKey(), owner.getValue(), second);
        }
        for (int step = 0; step < 5; step++) {
          rig.runFor(STEP);
          // A registration is answered only after all earlier writes.
          probe.register("'pos':[99,0],'emits':{'a':0}");
        }
        if (second == 2) {
          assertThat(savedX().filter(x -> x == 0).count()).isBetween(20_000L, 40_000L);
        } else if (second % 5 == 0) {
          assertThat(savedX().min().orElseThrow()).isGreaterThanOrEqualTo(second - 4);
        }
      }
    }
  }

  @Test
  void aClientThatIsAlwaysWritingIsSavedToo() throws Exception {
    try (var rig = new HubRig(folder, Limits.DEFAULT)) {
      HubRig.TestClient owner = rig.connect("'linger':60");
      String moved = owner.register("'pos':[0,0],'aura':1");
      String changed = owner.register("'pos':[7,50],'aura':1");
      owner.move(moved, 7);
      for (int i = 0; i < 255; i++) {
        owner.send("'op':'change','req':2,'id':'" + changed + "','aura':2");
      }
      // Each turn answers at most one change, and starts the next.
      rig.runFor(Duration.ofSeconds(5));
      rig.runUntil(() -> owner.all(Delivery.Ok.class).size() == 255);

      assertThat(savedX()).containsExactly(7.0, 7.0);
    }
  }

  private static void move(HubRig.TestClient owner, List<String> ids, int x) {
    owner.send(
        ids.stream()
            .map(id -> "{'id':'" + id + "','pos':[" + x + ",0]}")
            .collect(Collectors.joining(",", "'op':'move','moves':[", "]")));
  }

  private DoubleStream savedX() throws RegistryException {
    return RegistrySnapshot.ofEmbedded(folder).clients().stream()
        .flatMap(client -> client.objects().stream())
        .mapToDouble(object -> object.situation().position().x());
  }
}
