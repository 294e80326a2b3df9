package io.pims.visibility;

import io.pims.store.Action;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.store.Pass;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArraySet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Goes through the store's log in order, with each object where it was at the time. Every pair that
 * this starts or ends becomes a candidate, to be judged again at the objects' latest positions.
 */
final class LogReplay {
  private static final int NONE = ObjectStore.NONE;

  final List<Pass> passes = new ArrayList<>();

  private final ObjectStore store;
  private final PairsInView pairs;
  private final CandidatePairs candidates;
  private final ActionNeighbours neighbours;
  private final ClosestApproach approach = new ClosestApproach();

  /** The objects that exist at this point of the log. */
  private final BitSet present = new BitSet();

  /** For an object in a handover, the servers whose events its other owner delivers. */
  private final Int2ObjectMap<LongSet> muted = new Int2ObjectOpenHashMap<>();

  /** By removed object, the others of its candidate pairs, among the first {@link #indexed}. */
  private final Int2ObjectMap<IntArrayList> partnersOfRemoved = new Int2ObjectOpenHashMap<>();

  private int indexed;
  private int logIndex;

  LogReplay(
      ObjectStore store,
      PairsInView pairs,
      CandidatePairs candidates,
      ActionNeighbours neighbours) {
    this.store = store;
    this.pairs = pairs;
    this.candidates = candidates;
    this.neighbours = neighbours;
  }

  void run() {
    passes.clear();

    partnersOfRemoved.clear();
    indexed = 0;
    for (logIndex = 0; logIndex < store.log().size(); logIndex++) {
      Action action = store.log().get(logIndex);
      if (action instanceof Action.SweptMove move) {
        sweep(move);
      } else if (action instanceof Action.Broadcast event) {
        deliver(event);
      } else if (action instanceof Action.ReportedPass pass) {
        show(pass);
      } else if (action instanceof Action.OwnerChange change) {
        endPairsOf(store.predecessor(change.handle()));
        setPresent(change.handle(), true);
        pairs.changeOwner(change);
      } else if (action instanceof Action.Removal removal) {
        setPresent(removal.handle(), false);
        pairs.remove(removal.handle());
      } else if (action instanceof Action.Request request && isObserver(request.handle())) {
        pairs.requested(request.handle());
      } else if (action instanceof Action.Muting muting) {
        mute(muting);
      }
    }
  }

  /**
   * A client must never hold two objects with one id, so the old one leaves before the new comes.
   */
  private void endPairsOf(int removed) {
    if (removed == NONE) {
      return;
    }
    for (; indexed < candidates.size(); indexed++) {
      notePartner(candidates.first(indexed), candidates.second(indexed));
      notePartner(candidates.second(indexed), candidates.first(indexed));
    }
    for (int observer : partnersOfRemoved.getOrDefault(removed, new IntArrayList())) {
      pairs.end(observer, removed, store.leaveCause(removed));
    }
  }

  private void notePartner(int handle, int partner) {
    if (store.isRemoved(handle)) {
      partnersOfRemoved.computeIfAbsent(handle, unused -> new IntArrayList()).add(partner);
    }
  }

  private void setPresent(int handle, boolean isPresent) {
    present.set(handle, isPresent);
    muted.remove(handle);
  }

  private void mute(Action.Muting muting) {
    LongSet servers = muted.computeIfAbsent(muting.handle(), unused -> new LongArraySet());
    if (muting.muted()) {
      servers.add(muting.server());
    } else {
      servers.remove(muting.server());
    }
    if (servers.isEmpty()) {
      muted.remove(muting.handle());
    }
  }

  private void deliver(Action.Broadcast event) {
    ObjectSample sender = event.sender();
    IntArrayList near = neighbours.of(logIndex, sender);
    for (int i = 0; i < near.size(); i++) {
      int handle = near.getInt(i);
      LongSet mutedServers = muted.get(handle);
      if (!isObserver(handle) || (mutedServers != null && mutedServers.contains(event.server()))) {
        continue;
      }
      ObjectSample observer = store.sampleAt(handle, logIndex);
      double range = VisibilityRule.rangeIn(event.kind(), observer.profile(), sender.profile());
      if (VisibilityRule.distance(observer, sender) <= range && bringIntoView(handle, sender)) {
        pairs.hear(handle, event);
      }
    }
  }

  /** The server of the passed object decides, because it alone is sure where that object is. */
  private void sweep(Action.SweptMove move) {
    ObjectSample end = move.end();
    ObjectSample start = end.movedTo(move.start().x(), move.start().y(), move.start().z());
    boolean isLocal = isObserver(end.handle());
    if (isLocal) {
      pairs.sweptSightings(end.handle()).moveNumber = move.number();
    }
    IntArrayList near = neighbours.of(logIndex, end);
    for (int i = 0; i < near.size(); i++) {
      int handle = near.getInt(i);
      boolean decides = isObserver(handle);
      if (!decides && !(isLocal && present.get(handle) && store.isExact(handle))) {
        continue;
      }
      ObjectSample other = store.sampleAt(handle, logIndex);
      double atStart = VisibilityRule.distance(start, other);
      double atEnd = VisibilityRule.distance(end, other);
      double closest =
          decides
              ? Math.min(Math.min(atStart, atEnd), approach.of(move.start(), end, other))
              : atEnd;
      if (decides) {
        cross(other, end, atStart, closest, atEnd);
      }
      if (isLocal) {
        cross(end, other, atStart, closest, atEnd);
      } else {
        double range = VisibilityRule.range(end.profile(), other.profile());
        if (closest <= range && atEnd > range) {
          passes.add(new Pass(move.server(), end.id(), move.number(), handle));
        }
      }
    }
  }

  /** Distance is convex along a straight move, so the two are in range for one stretch at most. */
  private void cross(
      ObjectSample observer, ObjectSample seen, double atStart, double closest, double atEnd) {
    double keepingRange = VisibilityRule.keepingRange(observer.profile(), seen.profile());
    if (atStart > keepingRange) {
      dropFromView(observer.handle(), seen.handle());
    }
    if (closest <= VisibilityRule.range(observer.profile(), seen.profile())) {
      bringIntoView(observer.handle(), seen);
    }
    if (atEnd > keepingRange) {
      dropFromView(observer.handle(), seen.handle());
    }
  }

  /** Shows the passes that a peer has found, less one that the swept object saw for itself. */
  private void show(Action.ReportedPass pass) {
    if (!isObserver(pass.swept())) {
      return;
    }
    ObjectSample swept = store.sampleAt(pass.swept(), logIndex);
    ObjectSample passed = store.sampleAt(pass.passed(), logIndex);
    if (VisibilityRule.distance(swept, passed)
        > VisibilityRule.keepingRange(swept.profile(), passed.profile())) {
      dropFromView(swept.handle(), passed.handle());
    }
    SweptSightings sightings = pairs.sweptSightings(swept.handle());
    int unshown = pass.times() - (sightings.accountFor(passed.id(), pass.moveNumber()) ? 1 : 0);
    for (; unshown > 0 && !pairs.sees(swept.handle(), passed.handle()); unshown--) {
      bringIntoView(swept.handle(), passed);
      dropFromView(swept.handle(), passed.handle());
      sightings.forget(passed.id());
    }
  }

  /** Returns whether the observer sees the object, which it may not at the limit on pairs. */
  private boolean bringIntoView(int observer, ObjectSample seen) {
    if (pairs.sees(observer, seen.handle())) {
      return true;
    }
    candidates.add(observer, seen.handle());
    return pairs.start(observer, seen.handle(), store.changes(seen.handle()) == 0 ? null : seen);
  }

  private void dropFromView(int observer, int seen) {
    if (pairs.sees(observer, seen)) {
      candidates.add(observer, seen);
      pairs.end(observer, seen, LeaveCause.RANGE);
    }
  }

  private boolean isObserver(int handle) {
    return pairs.client(handle) != NONE;
  }
}
