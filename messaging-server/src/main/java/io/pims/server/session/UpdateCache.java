package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.model.State;
import io.pims.wire.Payload;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The latest update made of each body, and the latest event's data, for all receivers to share. */
final class UpdateCache {

  private @Nullable Outgoing[] updates = new Outgoing[0];

  /** Keeps the loads of {@link #prefetch} from being optimised away. */
  long prefetched;

  private State eventData = State.EMPTY;
  private Payload eventPayload = Payload.EMPTY;

  @SuppressWarnings("ReferenceEquality") // One event's receivers come in a row, with one instance.
  Payload payloadOf(State data) {
    if (data != eventData) {
      eventData = data;
      eventPayload = Translation.payload(data);
    }
    return eventPayload;
  }

  void prefetch(Body body) {
    Outgoing update = body.index() < updates.length ? updates[body.index()] : null;
    prefetched += body.revision() + (update == null ? 0 : update.firstEncodedSize());
  }

  Outgoing of(Body body, boolean withState, boolean withHeading) {
    int index = body.index();
    if (index >= updates.length) {
      updates = Arrays.copyOf(updates, 2 * index + 16);
    }
    long version = body.revision() << 2 | (withState ? 2 : 0) | (withHeading ? 1 : 0);
    Outgoing update = updates[index];
    if (update == null || update.version != version) {
      update = new Outgoing(Translation.update(body, withState, withHeading), body);
      update.version = version;
      updates[index] = update;
    }
    return update;
  }
}
