package io.pims.visibility;

import io.pims.store.Action;
import io.pims.store.HandleTables;
import io.pims.store.ObjectStore;
import io.pims.store.Pass;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/**
 * Brings the views up to date with the store. The index only says which pairs to look at, and
 * {@link VisibilityRule} decides, so kinds and changes of profile need no cases of their own.
 *
 * <p>A pair that stays in view although the index doesn't hold it is <em>untracked</em>, and is
 * looked at whenever either object changes. That is a pair within a margin, so a margin costs
 * nothing until something has come into range. It is also a pair with an inexact position, which
 * lasts only for the round trip after a teleport, when a leave would be a flicker.
 */
public final class Visibility {
  private final ObjectStore store;
  private final CandidatePairs candidates = new CandidatePairs();
  private final SpatialIndex index;
  private final PairsInView pairs;
  private final ActionNeighbours neighbours;
  private final LogReplay replay;

  /** Each untracked pair, under both of its objects. */
  private final HandleTables untracked = HandleTables.ofSets();

  private long untrackedCount;
  private boolean isIndexComplete = true;

  public Visibility(ObjectStore store) {
    this.store = store;
    index = new SpatialIndex(store, candidates);
    pairs = new PairsInView(store);
    neighbours = new ActionNeighbours(store, index);
    replay = new LogReplay(store, pairs, candidates, neighbours);
  }

  /** The match phase: finds the pairs that the store's changes may have started or ended. */
  public void match() {
    neighbours.searchEarlierPositions();
    isIndexComplete = index.update(pairs.most());
    IntArrayList changed = store.changed();
    for (int i = 0; i < changed.size() && untrackedCount > 0; i++) {
      int handle = changed.getInt(i);
      for (int partner : untracked.keys(handle)) {
        candidates.add(handle, partner);
      }
    }
  }

  /** The select phase: replays the log, and then applies the rule at the latest positions. */
  public ViewChanges select() {
    pairs.changes.clear();
    replay.run();
    judgeCandidates();
    if (!pairs.starved.isEmpty()) {
      retryStarved();
    }
    return pairs.changes;
  }

  /** Ends all that a local object sees without waiting for a tick, as it is being removed. */
  public ViewChanges blind(int observer) {
    pairs.changes.clear();
    pairs.remove(observer);
    return pairs.changes;
  }

  /** What peers must be told after this tick. */
  public List<Pass> passes() {
    return replay.passes;
  }

  /** About how many objects the next tick will look at for an action, as they stood in the last. */
  public int neighbourCount(Action action) {
    return neighbours.count(action);
  }

  /** The client that the object observed for in the last tick, or {@link ObjectStore#NONE}. */
  public int observingClient(int observer) {
    return pairs.client(observer);
  }

  /** A copy of the handles that a local object sees, as of the last tick. */
  public int[] seenBy(int observer) {
    return pairs.seenBy(observer);
  }

  public long pairCount() {
    return pairs.count();
  }

  /** At this many pairs in view no new one starts, until there is room again. */
  public void limitPairs(long most) {
    pairs.limit(most);
  }

  /** Whether the last tick held enters back. */
  public boolean isAtPairLimit() {
    return !isIndexComplete || !pairs.starved.isEmpty();
  }

  /** Prices pairs before and after they are made. */
  public PairAccount pairAccount() {
    return new PairAccount(store, index, pairs);
  }

  private void retryStarved() {
    BoundingBox box = new BoundingBox();
    for (int observer : pairs.starved.toIntArray()) {
      if (pairs.count() < pairs.most()) {
        pairs.starved.remove(observer);
        box.around(store, observer);
        index.search(store.profile(observer), box, other -> candidates.add(observer, other));
        judgeCandidates();
      }
    }
  }

  private void judgeCandidates() {
    for (int i = 0; i < candidates.size(); i++) {
      int a = candidates.first(i);
      int b = candidates.second(i);
      boolean forward = judge(a, b);
      boolean backward = judge(b, a);
      if (forward || backward) {
        untrackedCount += untracked.add(a, b) ? 1 : 0;
        untracked.add(b, a);
      } else if (untrackedCount > 0 && untracked.remove(a, b)) {
        untrackedCount--;
        untracked.remove(b, a);
      }
    }
    candidates.clear();
  }

  /** Applies the rule to one direction of a pair, and returns whether that is now untracked. */
  private boolean judge(int observer, int seen) {
    if (pairs.client(observer) == ObjectStore.NONE) {
      return false;
    }
    boolean exists = !store.isRemoved(seen);
    if (exists && store.isExact(seen) && VisibilityRule.reaches(store, observer, seen)) {
      return (pairs.sees(observer, seen) || pairs.start(observer, seen, null)) && !isIndexComplete;
    }
    if (exists && VisibilityRule.keeps(store, observer, seen)) {
      return pairs.sees(observer, seen);
    }
    pairs.end(observer, seen, store.leaveCause(seen));
    return false;
  }
}
