package io.pims.client;

import static java.util.Objects.requireNonNull;

import io.pims.wire.Delivery;
import io.pims.wire.Motion;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a client owns and sees. A server sends no updates of a client's own objects, so their moves
 * are applied here as they are sent.
 */
final class ReceivedView {
  private final Map<String, SeenObject> seen = new ConcurrentHashMap<>();
  private final Map<String, Integer> observerCounts = new HashMap<>();
  private final Map<String, Set<String>> seenByObserver = new HashMap<>();
  // The newest value sent for each field of an own object, as the object's enter may be older.
  private final Map<String, Motion> own = new ConcurrentHashMap<>();

  Map<String, SeenObject> all() {
    return Collections.unmodifiableMap(seen);
  }

  Set<String> ownIds() {
    return Collections.unmodifiableSet(own.keySet());
  }

  synchronized Map<String, SeenObject> of(String observer) {
    Map<String, SeenObject> snapshot = new HashMap<>();
    for (String id : seenByObserver.getOrDefault(observer, Set.of())) {
      snapshot.put(id, requireNonNull(seen.get(id)));
    }
    return Collections.unmodifiableMap(snapshot);
  }

  synchronized Set<ViewReconciler.Pair> pairs() {
    Set<ViewReconciler.Pair> pairs = new HashSet<>();
    seenByObserver.forEach(
        (observer, ids) -> ids.forEach(id -> pairs.add(new ViewReconciler.Pair(observer, id))));
    return pairs;
  }

  /** The moves that bring a server up to date if it has only a checkpoint of these objects. */
  synchronized List<Motion> latestMoves(Set<String> ids) {
    return own.values().stream()
        .filter(sent -> ids.contains(sent.id()))
        .filter(sent -> !sent.isEmpty())
        .map(sent -> Motion.of(sent.id(), sent, true))
        .toList();
  }

  synchronized void own(List<String> ids) {
    ids.forEach(id -> own.putIfAbsent(id, new Motion(id, null, null, null, false)));
  }

  synchronized void disown(List<String> ids) {
    ids.forEach(own::remove);
  }

  synchronized void sent(List<Motion> motions) {
    for (Motion motion : motions) {
      if (own.computeIfPresent(motion.id(), (id, older) -> older.overwrittenBy(motion, false))
          != null) {
        seen.computeIfPresent(motion.id(), (id, object) -> apply(motion, object));
      }
    }
  }

  synchronized SeenObject enter(Delivery.Enter enter) {
    Motion sent = own.get(enter.id());
    SeenObject object = sent == null ? new SeenObject(enter) : apply(sent, new SeenObject(enter));
    seen.put(enter.id(), object);
    if (seenByObserver.computeIfAbsent(enter.observer(), o -> new HashSet<>()).add(enter.id())) {
      observerCounts.merge(enter.id(), 1, Integer::sum);
    }
    return object;
  }

  /** Null if the object is not in view. */
  synchronized @Nullable SeenObject update(Delivery.Update update) {
    return seen.computeIfPresent(
        update.id(), (id, object) -> object.with(update.pos(), update.state(), update.heading()));
  }

  /** The object as last seen, or null if the observer didn't see it. */
  synchronized @Nullable SeenObject leave(Delivery.Leave leave) {
    Set<String> ids = seenByObserver.get(leave.observer());
    if (ids == null || !ids.remove(leave.id())) {
      return null;
    }
    if (ids.isEmpty()) {
      seenByObserver.remove(leave.observer());
    }
    Integer left = observerCounts.computeIfPresent(leave.id(), (id, n) -> n == 1 ? null : n - 1);
    return left == null ? seen.remove(leave.id()) : seen.get(leave.id());
  }

  private static SeenObject apply(Motion motion, SeenObject object) {
    return object.with(motion.pos(), motion.state(), motion.heading());
  }
}
