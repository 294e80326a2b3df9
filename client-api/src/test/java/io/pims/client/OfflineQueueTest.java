package io.pims.client;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.wire.Command;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class OfflineQueueTest {
  @Test
  void theStatesOfMovesCountTowardItsBound() {
    Motion heavy = new Motion("me", null, Payload.of(new byte[1000]), null, false);
    Command tenMegabytes = new Command.Move(null, Collections.nCopies(10_000, heavy));
    OfflineQueue offlineQueue = new OfflineQueue();
    offlineQueue.add(tenMegabytes);

    assertThatThrownBy(() -> offlineQueue.add(tenMegabytes)).hasMessageContaining("already wait");
  }
}
