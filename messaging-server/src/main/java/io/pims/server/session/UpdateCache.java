package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.engine.MovedBodies;
import io.pims.model.State;
import io.pims.wire.Payload;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The latest update made of each body, and the latest event's data, for all receivers to share. */
final class UpdateCache {

  private @Nullable Outgoing[] updates = new Outgoing[0];

  private final Map<Encoding, EncodedMoves> encoded = new HashMap<>();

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

  EncodedMoves encoded(Encoding encoding) {
    return encoded.computeIfAbsent(encoding, EncodedMoves::new);
  }

  void forEach(MovedBodies moved, Consumer<Outgoing> action) {
    for (int place = 0; place < moved.size(); place++) {
      int index = moved.index(place);
      Outgoing update = index < updates.length ? updates[index] : null;
      long version = version(moved.revision(place), false, false);
      action.accept(
          update != null && update.version == version
              ? update
              : of(moved.body(place), false, false));
    }
  }

  Outgoing of(Body body, boolean withState, boolean withHeading) {
    int index = body.index();
    if (index >= updates.length) {
      updates = Arrays.copyOf(updates, 2 * index + 16);
    }
    long version = version(body.revision(), withState, withHeading);
    Outgoing update = updates[index];
    if (update == null || update.version != version) {
      update = new Outgoing(Translation.update(body, withState, withHeading), body);
      update.version = version;
      updates[index] = update;
    }
    return update;
  }

  private static long version(long revision, boolean withState, boolean withHeading) {
    return revision << 2 | (withState ? 2 : 0) | (withHeading ? 1 : 0);
  }
}
