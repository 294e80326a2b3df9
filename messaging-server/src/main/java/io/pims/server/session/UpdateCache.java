package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.model.State;
import io.pims.wire.Payload;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The latest update made of each body, and the latest event's data, for all receivers to share. */
final class UpdateCache {
  private long[] versions = new long[0];
  private @Nullable Outgoing[] updates = new Outgoing[0];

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

  Outgoing of(Body body, boolean withState, boolean withHeading) {
    int index = body.index();
    if (index >= versions.length) {
      versions = Arrays.copyOf(versions, 2 * index + 16);
      updates = Arrays.copyOf(updates, versions.length);
    }
    long version = body.revision() << 2 | (withState ? 2 : 0) | (withHeading ? 1 : 0);
    Outgoing update = updates[index];
    if (update == null || versions[index] != version) {
      update = new Outgoing(Translation.update(body, withState, withHeading), body);
      updates[index] = update;
      versions[index] = version;
    }
    return update;
  }
}
