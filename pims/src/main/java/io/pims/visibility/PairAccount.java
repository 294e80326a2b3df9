package io.pims.visibility;

import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.Vector;
import io.pims.store.HandleTables;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Says whether a request would pass the limit on pairs, and which clients the pairs are due to. */
public final class PairAccount {
  private final ObjectStore store;
  private final SpatialIndex index;
  private final PairsInView pairs;

  PairAccount(ObjectStore store, SpatialIndex index, PairsInView pairs) {
    this.store = store;
    this.index = index;
    this.pairs = pairs;
  }

  /**
   * Whether there is room for the pairs that these local objects would be in. A sample with a
   * handle replaces that object. Counting stops as soon as the answer is known.
   */
  public boolean hasRoomFor(List<ObjectSample> objects) {
    long room = pairs.most() - pairs.count();
    long count = objects.size();
    if (2 * count * (store.size() + count) <= room) {
      return true;
    }
    for (int i = 0; i < count && room >= 0; i++) {
      room -= newPairsWithKnown(objects.get(i));
    }
    return room >= 0 && (count * (count - 1) <= room || fitAmongThemselves(objects, room));
  }

  /**
   * The pairs in view by the client that is charged for them. That is the seen object's if it
   * reaches farther than the observer, as a mast does, and otherwise the observer's.
   */
  public Int2LongMap pairsByClient() {
    double[] emitted = new double[store.end()];
    Arrays.setAll(emitted, handle -> reach(store.profile(handle), Influence::emits));
    Int2LongOpenHashMap charged = new Int2LongOpenHashMap();
    for (int observer = 0; observer < store.end(); observer++) {
      double sensed = reach(store.profile(observer), Influence::senses);
      for (int seen : pairs.seenBy(observer)) {
        boolean isCause = store.isLocal(seen) && emitted[seen] > sensed;
        charged.addTo(pairs.client(isCause ? seen : observer), 1);
      }
    }
    return charged;
  }

  private long newPairsWithKnown(ObjectSample object) {
    IntSet near = new IntOpenHashSet();
    index.search(object.profile(), new BoundingBox().around(object.position(), object), near::add);
    near.remove(object.handle());
    long count = 0;
    for (int handle : near.toIntArray()) {
      ObjectSample other = store.sample(handle);
      count += wouldStart(object, other) ? 1 : 0;
      count += store.isLocal(handle) && wouldStart(other, object) ? 1 : 0;
    }
    return count;
  }

  private boolean wouldStart(ObjectSample observer, ObjectSample seen) {
    boolean areStored = observer.handle() != ObjectStore.NONE && seen.handle() != ObjectStore.NONE;
    return !(areStored && pairs.sees(observer.handle(), seen.handle()))
        && VisibilityRule.distance(observer, seen)
            <= VisibilityRule.range(observer.profile(), seen.profile());
  }

  private static boolean fitAmongThemselves(List<ObjectSample> objects, long room) {
    ObjectStore trial = new ObjectStore();
    for (ObjectSample object : objects) {
      String id = Integer.toString(trial.size());
      int handle = trial.create(id, object.profile(), object.x(), object.y(), object.z());
      trial.setOwner(handle, 0, 0, false);
    }
    CandidatePairs candidates = new CandidatePairs();
    // An object may overlap itself once in each kind, which makes no pair.
    long ownOverlaps = objects.stream().mapToLong(each -> each.profile().influences().size()).sum();
    if (!new SpatialIndex(trial, candidates).update(room + ownOverlaps)) {
      return false;
    }
    HandleTables counted = HandleTables.ofSets();
    long left = room;
    for (int i = 0; i < candidates.size() && left >= 0; i++) {
      int a = Math.min(candidates.first(i), candidates.second(i));
      int b = Math.max(candidates.first(i), candidates.second(i));
      if (counted.add(a, b)) {
        left -= VisibilityRule.reaches(trial, a, b) ? 1 : 0;
        left -= VisibilityRule.reaches(trial, b, a) ? 1 : 0;
      }
    }
    return left >= 0;
  }

  private static double reach(Profile profile, ToDoubleFunction<Influence> radius) {
    Vector box = profile.box();
    return Math.max(box.x(), Math.max(box.y(), box.z()))
        + profile.influences().stream().mapToDouble(radius).max().orElse(Influence.NONE);
  }
}
