package io.pims.server.session;

import io.pims.engine.tick.Pipeline;
import io.pims.registry.StoredObject;
import io.pims.server.timer.Timers;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Keeps the server within its limits on objects, their memory and their pairs, at the expense of
 * the client that would pass one. A request is priced first, and refused. Where moves alone make
 * too many pairs, the client that is charged with the most is evicted.
 */
final class Capacity {
  private static final Duration RESTORE_AFTER = Duration.ofSeconds(10);

  /** What a request will take once the registry has it. */
  record Reservation(int objects, long bytes) {
    static final Reservation NONE = new Reservation(0, 0);
  }

  private final Pipeline<Session> engine;
  private final ObjectStore store;
  private final Limits limits;
  private final Clients clients;
  private final Timers timers;
  private final ClientMeters meters;

  /** The evicted sessions that have an alarm set to bring their objects back. */
  private final Set<Session> suspended = new HashSet<>();

  private long reservedObjects;
  private long reservedBytes;

  Capacity(
      Pipeline<Session> engine,
      Limits limits,
      Clients clients,
      Timers timers,
      ClientMeters meters) {
    this.engine = engine;
    this.limits = limits;
    this.clients = clients;
    this.timers = timers;
    this.meters = meters;
    store = engine.store();
    engine.visibility().limitPairs(limits.get(Limit.PAIRS));
  }

  private long objectBytes() {
    return store.memory().bytes(store.localCount(), peers());
  }

  Reservation reserveNew(List<StoredObject> objects) throws Refusal {
    long count = store.localCount() + reservedObjects;
    long most = limits.get(Limit.OBJECTS);
    if (count + objects.size() > most) {
      String message = "objects must not take this server past %d, got %d on top of %d";
      throw refusal(Limit.OBJECTS, message.formatted(most, objects.size(), count));
    }
    List<ObjectSample> samples = objects.stream().map(Capacity::unstored).toList();
    return reserve(samples, objects.size(), store.memory().bytesFor(samples, peers()));
  }

  Reservation reserveChange(OwnedObject object, StoredObject before, StoredObject after)
      throws Refusal {
    List<ObjectSample> changed = List.of(unstored(after).withHandle(object.handle));
    long growth =
        store.memory().bytesFor(changed, peers())
            - store.memory().bytesFor(List.of(unstored(before)), peers());
    return reserve(changed, 0, Math.max(0, growth));
  }

  void release(Reservation reservation) {
    reservedObjects -= reservation.objects();
    reservedBytes -= reservation.bytes();
  }

  /** Call after a tick that held enters back. */
  void evictLargestHolder() {
    Int2LongMap.Entry largest =
        engine.visibility().pairAccount().pairsByClient().int2LongEntrySet().stream()
            .max(Comparator.comparingLong(Int2LongMap.Entry::getLongValue))
            .orElse(null);
    Session session = largest == null ? null : engine.fanOut().view(largest.getIntKey()).client();
    if (largest == null || session == null || session.lifecycle.isWriting()) {
      return;
    }
    meters.limitHit(Limit.PAIRS);
    if (session.client != null) {
      String message =
          "this server holds at most %d pairs in view, and this client has the most, %d; its objects are removed, and persistent ones are out of view until there is room"
              .formatted(limits.get(Limit.PAIRS), largest.getLongValue());
      clients.close(session.client, CloseReason.LIMIT, ErrorCode.LIMIT, message);
    }
    session.lifecycle.end(SessionLifecycle.Ending.EVICTED);
    restoreLater(session);
  }

  /** Brings a session's suspended objects back into view, if there is room for all of them. */
  void restoreIfRoom(Session session) {
    if (!suspended.contains(session) || session.lifecycle.isWriting()) {
      return;
    }
    SessionObjects objects = session.objects;
    List<OwnedObject> waiting = suspendedObjects(session);
    if (engine
        .visibility()
        .pairAccount()
        .hasRoomFor(waiting.stream().map(each -> unstored(objects.stored(each))).toList())) {
      waiting.forEach(each -> objects.change(each, objects.profile(each)));
    }
  }

  private void restoreLater(Session session) {
    if (!suspendedObjects(session).isEmpty() && suspended.add(session)) {
      Runnable retry =
          () -> {
            restoreIfRoom(session);
            suspended.remove(session);
            restoreLater(session);
          };
      timers.alarm(retry).setIn(RESTORE_AFTER.toNanos());
    }
  }

  private static List<OwnedObject> suspendedObjects(Session session) {
    return session.objects.all().stream().filter(each -> each.suspendedProfile != null).toList();
  }

  private Reservation reserve(List<ObjectSample> samples, int objects, long bytes) throws Refusal {
    long used = objectBytes() + reservedBytes;
    long most = limits.get(Limit.OBJECT_MEMORY_BYTES);
    if (bytes > 0 && used + bytes > most) {
      String message = "the objects that this server knows may take %d bytes, got %d on top of %d";
      throw refusal(Limit.OBJECT_MEMORY_BYTES, message.formatted(most, bytes, used));
    }
    if (!engine.visibility().pairAccount().hasRoomFor(samples)) {
      String message = "this request would take this server past %d pairs in view, from %d";
      throw refusal(
          Limit.PAIRS, message.formatted(limits.get(Limit.PAIRS), engine.visibility().pairCount()));
    }
    reservedObjects += objects;
    reservedBytes += bytes;
    return new Reservation(objects, bytes);
  }

  Refusal refusal(Limit limit, String message) {
    meters.limitHit(limit);
    return new Refusal(limit, message);
  }

  private int peers() {
    return engine.replication().openServers().size();
  }

  private static ObjectSample unstored(StoredObject object) {
    return ObjectSample.unstored(object.profile(), object.situation());
  }
}
