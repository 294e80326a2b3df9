package io.pims.server.egress;

import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import io.pims.wire.LeaveCode;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import org.jspecify.annotations.Nullable;

/** Turns the engine's values into the wire's. The two modules know nothing of each other. */
public final class Deliveries {
  private Deliveries() {}

  public static Delivery.Enter enter(String observerId, ObjectSample seen) {
    return new Delivery.Enter(
        observerId,
        seen.id(),
        seen.profile().name(),
        seen.profile().type(),
        new Triple(seen.x(), seen.y(), seen.z()),
        payload(seen.state()),
        triple(seen.heading()));
  }

  /** {@code changes} are as in {@link ObjectStore}. */
  public static Delivery.Update update(ObjectSample seen, int changes) {
    return new Delivery.Update(
        seen.id(),
        new Triple(seen.x(), seen.y(), seen.z()),
        (changes & ObjectStore.STATE) == 0 ? null : payload(seen.state()),
        (changes & ObjectStore.HEADING) == 0 ? null : triple(seen.heading()));
  }

  public static Delivery.Leave leave(String observerId, String seenId, LeaveCause cause) {
    return new Delivery.Leave(
        observerId,
        seenId,
        switch (cause) {
          case RANGE -> LeaveCode.RANGE;
          case REMOVED -> LeaveCode.REMOVED;
          case LOST -> LeaveCode.LOST;
        });
  }

  static Payload payload(State state) {
    return state.size() == 0 ? Payload.EMPTY : Payload.of(state.toBytes());
  }

  private static @Nullable Triple triple(@Nullable Vector vector) {
    return vector == null ? null : new Triple(vector.x(), vector.y(), vector.z());
  }
}
