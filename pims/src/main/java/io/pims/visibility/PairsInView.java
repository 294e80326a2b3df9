package io.pims.visibility;

import io.pims.store.Action;
import io.pims.store.HandleTables;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which local objects see which objects. Every start and end of a pair is noted as a change. */
final class PairsInView {
  private static final int NONE = ObjectStore.NONE;

  final ViewChanges changes = new ViewChanges();

  /** Observers that were refused a pair at the limit. */
  final IntSet starved = new IntLinkedOpenHashSet();

  private final ObjectStore store;
  private final HandleTables seenByObserver = HandleTables.ofSets();
  private final Int2ObjectMap<SweptSightings> sweptSightings = new Int2ObjectOpenHashMap<>();

  /** By handle, one more than the client that it observes for. This lags the store's by a tick. */
  private int[] clients = {};

  private long count;
  private long most = Long.MAX_VALUE;

  PairsInView(ObjectStore store) {
    this.store = store;
  }

  long count() {
    return count;
  }

  long most() {
    return most;
  }

  void limit(long mostPairs) {
    most = mostPairs;
  }

  /** The client that the object observes for, or {@link ObjectStore#NONE}. */
  int client(int observer) {
    return observer < clients.length ? clients[observer] - 1 : NONE;
  }

  boolean sees(int observer, int seen) {
    return seenByObserver.contains(observer, seen);
  }

  int[] seenBy(int observer) {
    return seenByObserver.keys(observer);
  }

  SweptSightings sweptSightings(int observer) {
    return sweptSightings.computeIfAbsent(observer, unused -> new SweptSightings());
  }

  /** Starts a pair that is not in view, and returns false if there is no room for it. */
  boolean start(int observer, int seen, @Nullable ObjectSample enteredAs) {
    if (count >= most) {
      starved.add(observer);
      return false;
    }
    seenByObserver.add(observer, seen);
    count++;
    SweptSightings sightings = sightingsOfRemote(observer, seen);
    if (sightings != null) {
      sightings.begin(store.id(seen));
    }
    changes.add(ViewChanges.Kind.ENTER, client(observer), observer, seen, enteredAs);
    return true;
  }

  /** Ends a pair, if it is in view. */
  void end(int observer, int seen, LeaveCause cause) {
    if (seenByObserver.remove(observer, seen)) {
      count--;
      SweptSightings sightings = sightingsOfRemote(observer, seen);
      if (sightings != null) {
        sightings.end(store.id(seen));
      }
      changes.add(ViewChanges.Kind.LEAVE, client(observer), observer, seen, cause);
    }
  }

  void hear(int observer, Action.Broadcast event) {
    changes.add(ViewChanges.Kind.EVENT, client(observer), observer, event.sender().handle(), event);
  }

  void requested(int observer) {
    changes.add(ViewChanges.Kind.REQUESTED, client(observer), observer, NONE, null);
  }

  void changeOwner(Action.OwnerChange change) {
    int observer = change.handle();
    if (client(observer) != NONE) {
      changes.add(ViewChanges.Kind.SUPERSEDED, client(observer), observer, NONE, change);
    }
    reassign(observer, change.client(), LeaveCause.LOST);
  }

  void remove(int observer) {
    reassign(observer, NONE, LeaveCause.REMOVED);
  }

  /** Ends all that the object sees, and has it observe for another client or for none. */
  private void reassign(int observer, int client, LeaveCause cause) {
    int former = client(observer);
    if (former != NONE) {

      sweptSightings.remove(observer);
      starved.remove(observer);
      for (int seen : seenBy(observer)) {
        end(observer, seen, cause);
      }
      seenByObserver.clear(observer);
      changes.add(ViewChanges.Kind.DISOWNED, former, observer, NONE, null);
    }
    if (observer >= clients.length) {
      clients = Arrays.copyOf(clients, store.end() + store.end() / 2);
    }
    clients[observer] = client + 1;
  }

  private @Nullable SweptSightings sightingsOfRemote(int observer, int seen) {
    return sweptSightings.isEmpty() || store.client(seen) != NONE
        ? null
        : sweptSightings.get(observer);
  }
}
