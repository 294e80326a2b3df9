package io.pims.server.egress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EncodedMovesTest {
  private final ObjectStore store = new ObjectStore();
  private final EncodedMoves moves = new EncodedMoves(this::encode);
  private int encodings;

  @Test
  void encodesEachMoveOnceAndGivesItsBytesWhileObjectsComeAndGoAndUpdatesGrow() {
    Random random = new Random(1);
    IntArrayList handles = new IntArrayList();
    for (int round = 0; round < 40; round++) {
      for (int i = 0; i < 8; i++) {
        String id = "x".repeat(random.nextInt(1 + 2 * round)) + round + "." + i;
        handles.add(store.create(id, Profile.ofAura(0), -1, 0, 0));
      }
      store.remove(handles.removeInt(random.nextInt(handles.size())), LeaveCause.REMOVED);
      handles.forEach((int handle) -> store.move(handle, random.nextDouble(9), 0, 0));
      store.endTick();

      encodings = 0;
      for (int client = 0; client < 2; client++) {
        var bytes = moves.join(new PositionBatch(store, handles.toIntArray()));
        assertThat(UTF_8.decode(bytes).toString().lines())
            .containsExactlyElementsOf(
                handles
                    .intStream()
                    .mapToObj(each -> store.id(each) + "@" + store.x(each))
                    .toList());
      }
      assertThat(encodings).isEqualTo(handles.size());
    }
  }

  private byte[] encode(Outgoing message) {
    encodings++;
    Delivery.Update update = (Delivery.Update) message.delivery();
    return (update.id() + "@" + update.pos().x() + "\n").getBytes(UTF_8);
  }
}
