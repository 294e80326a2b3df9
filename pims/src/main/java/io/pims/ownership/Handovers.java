package io.pims.ownership;

import io.pims.replication.Claim;
import io.pims.store.Action;
import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Lets an object change servers without losing or doubling an event.
 *
 * <p>Each server that hears of a claim puts a <em>marker</em> on the admin lane, so at one place in
 * its streams to both owners. The old owner delivers that server's events before the marker, and
 * the new owner those after it. An old owner that offered the object keeps it until it has every
 * marker, and then sends its own.
 */
final class Handovers {
  /** A marker that is later than this was lost with its link. The new owner waits the longer. */
  private static final double LEAVING_SECONDS = 1.5;

  private static final double ARRIVING_SECONDS = 3;

  private final ObjectStore store;

  /** Offered or under way, for local objects. */
  private final Int2ObjectMap<Handover> byHandle = new Int2ObjectOpenHashMap<>();

  private final Set<Handover> underWay = new LinkedHashSet<>();
  private LongList openServers = LongList.of();
  private double now;

  Handovers(ObjectStore store) {
    this.store = store;
  }

  /** Completes the handovers that have all their markers, or have waited long enough. */
  void advance(LongList open, double time) {
    openServers = open;
    now = time;
    if (!underWay.isEmpty()) {
      underWay.stream().filter(this::isOver).toList().forEach(this::complete);
    }
  }

  void offer(int handle) {
    Handover earlier = byHandle.get(handle);
    if (earlier != null) {
      complete(earlier);
    }
    if (store.isLocal(handle)) {
      byHandle.put(handle, new Handover(handle, false));
    }
  }

  void arrive(int handle, long formerServer) {
    Handover handover = new Handover(handle, true);
    handover.formerServer = formerServer;
    byHandle.put(handle, handover);
    begin(handover, ARRIVING_SECONDS);
    openServers.forEach((long server) -> setMuted(handover, server, true));
  }

  /** Holds back a winning claim to an object that this server has offered, if it is one. */
  boolean holdsBack(Claim claim) {
    Handover handover = byHandle.get(store.find(claim.description().id()));
    if (handover == null
        || handover.arriving
        || claim.description().epoch() <= store.epoch(handover.handle)) {
      return false;
    }
    if (handover.claim != null) {
      complete(handover);
      return false;
    }
    handover.claim = claim;
    begin(handover, LEAVING_SECONDS);
    setMuted(handover, claim.server(), true);
    return true;
  }

  void heardMarker(long server, String id, long epoch) {
    Handover handover = byHandle.get(store.find(id));
    if (handover == null) {
      return;
    }
    int handle = handover.handle;
    if (!handover.arriving && epoch > store.epoch(handle)) {
      setMuted(handover, server, true);
    } else if (handover.arriving
        && epoch == store.epoch(handle)
        && setMuted(handover, server, false)
        && server == handover.formerServer) {
      // Describes the object again, as the old owner made no forecast while it held the claim.
      store.setProfile(handle, store.profile(handle));
    }
  }

  /** The object is no longer local. A claim that is held for it goes through at the next tick. */
  void forget(int handle) {
    byHandle.remove(handle);
  }

  private void begin(Handover handover, double seconds) {
    handover.givesUpAt = now + seconds;
    underWay.add(handover);
  }

  private void complete(Handover handover) {
    underWay.remove(handover);
    if (byHandle.remove(handover.handle, handover)) {
      for (long server : handover.muted.toLongArray()) {
        setMuted(handover, server, false);
      }
    }
    if (handover.claim != null) {
      handover.claim.letThrough();
    }
  }

  /** Returns whether that was a change. */
  private boolean setMuted(Handover handover, long server, boolean muted) {
    store.log().add(new Action.Muting(handover.handle, server, muted));
    return muted ? handover.muted.add(server) : handover.muted.remove(server);
  }

  private boolean isOver(Handover handover) {
    return now >= handover.givesUpAt
        || !handover.equals(byHandle.get(handover.handle))
        || (handover.claim != null && !handover.claim.isHeld())
        || (handover.arriving ? handover.muted.isEmpty() : handover.muted.containsAll(openServers));
  }
}
