package io.pims.server.egress;

import io.pims.fanout.Notice;
import io.pims.model.State;
import io.pims.store.Action;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import io.pims.wire.Payload;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One egress thread's latest update of each object, and latest event, for its clients to share. */
final class EncodingCache {
  private final Map<Encoding, EncodedMoves> positions = new HashMap<>();
  private @Nullable Outgoing[] updates = {};
  private State eventData = State.EMPTY;
  private Payload eventPayload = Payload.EMPTY;

  Outgoing of(Notice notice) {
    if (notice instanceof Notice.Enter enter) {
      Delivery delivery = Deliveries.enter(enter.observerId(), enter.seen());
      return new Outgoing(delivery, enter.seen().handle(), notice.bytes());
    } else if (notice instanceof Notice.Leave leave) {
      Delivery delivery = Deliveries.leave(leave.observerId(), leave.seenId(), leave.cause());
      return new Outgoing(delivery, leave.handle(), notice.bytes());
    } else if (notice instanceof Notice.Update update) {
      return update(update);
    } else if (notice instanceof Notice.Event heard) {
      Action.Broadcast event = heard.event();
      Delivery delivery =
          new Delivery.Event(
              heard.observerId(), event.sender().id(), event.kind(), payloadOf(event.data()));
      return new Outgoing(delivery, 0, notice.bytes());
    }
    return new Outgoing(((Answer) notice).delivery(), 0, notice.bytes());
  }

  Outgoing update(PositionBatch batch, int place) {
    long version = version(batch.revision(place), ObjectStore.POSITION);
    Outgoing known = known(batch.handle(place), version);
    return known == null ? remember(batch.update(place), version) : known;
  }

  EncodedMoves positions(Encoding encoding) {
    return positions.computeIfAbsent(encoding, EncodedMoves::new);
  }

  private Outgoing update(Notice.Update update) {
    ObjectSample seen = update.seen();
    long version = version(seen.revision(), update.changes());
    Outgoing known = known(seen.handle(), version);
    if (known != null) {
      return known;
    }
    Delivery delivery = Deliveries.update(seen, update.changes());
    return remember(new Outgoing(delivery, seen.handle(), update.bytes()), version);
  }

  private @Nullable Outgoing known(int handle, long version) {
    Outgoing known = handle < updates.length ? updates[handle] : null;
    return known != null && known.version == version ? known : null;
  }

  private Outgoing remember(Outgoing update, long version) {
    if (update.handle() >= updates.length) {
      updates = Arrays.copyOf(updates, 2 * update.handle() + 16);
    }
    update.version = version;
    updates[update.handle()] = update;
    return update;
  }

  @SuppressWarnings("ReferenceEquality") // All of an event's hearers share one instance.
  private Payload payloadOf(State data) {
    if (data != eventData) {
      eventData = data;
      eventPayload = Deliveries.payload(data);
    }
    return eventPayload;
  }

  private static long version(long revision, int changes) {
    return revision * (ObjectStore.VISIBLE + 1) + changes;
  }
}
