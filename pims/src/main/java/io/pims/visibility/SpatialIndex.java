package io.pims.visibility;

import io.pims.match.Role;
import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.store.ObjectStore;
import io.pims.store.SpaceKey;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the store's objects in their spaces, and names the pairs whose overlap may have changed. A
 * peer's object only emits here, and one whose position isn't exact is left out.
 */
final class SpatialIndex {
  private final ObjectStore store;
  private final CandidatePairs candidates;
  private final Map<SpaceKey, Space> spaces = new HashMap<>();
  private final List<Space> stale = new ArrayList<>();
  private final BoundingBox box = new BoundingBox();
  private @Nullable Extent[] extents = {};
  private long overlaps;

  SpatialIndex(ObjectStore store, CandidatePairs candidates) {
    this.store = store;
    this.candidates = candidates;
  }

  /** Takes in the store's changes. Returns false if overlaps were held back to keep the limit. */
  boolean update(long mostOverlaps) {
    if (extents.length < store.end()) {
      extents = Arrays.copyOf(extents, store.end() + store.end() / 2);
    }
    IntArrayList changed = store.changed();
    for (int i = 0; i < changed.size(); i++) {
      int handle = changed.getInt(i);
      if ((store.changes(handle) & ObjectStore.SHAPE) != 0) {
        withdraw(handle);
        if (store.isExact(handle) && !store.isRemoved(handle)) {
          place(handle);
        }
      } else if ((store.changes(handle) & ObjectStore.POSITION) != 0) {
        move(handle);
      }
    }
    stale.removeIf(space -> update(space, mostOverlaps));
    return stale.isEmpty();
  }

  /**
   * Visits at least the objects that one with this profile could see or be seen by from somewhere
   * in the box, as of the last update. An object may be visited twice.
   */
  void search(Profile profile, BoundingBox where, IntConsumer visitor) {
    for (Influence influence : profile.influences()) {
      Space space = spaces.get(new SpaceKey(profile.world(), influence.kind()));
      if (space != null && influence.emits() == influence.senses()) {
        space.search(Role.BOTH, where, influence.emits(), visitor);
      } else if (space != null) {
        searchHearers(profile, influence.kind(), where, visitor);
        if (influence.isSensed()) {
          space.search(Role.SUBSCRIBER, where, influence.senses(), visitor);
        }
      }
    }
  }

  /** The same for the observers that sense it in one kind. */
  void searchHearers(Profile profile, String kind, BoundingBox where, IntConsumer visitor) {
    Space space = spaces.get(new SpaceKey(profile.world(), kind));
    for (Influence influence : profile.influences()) {
      if (space != null && influence.isEmitted() && influence.kind().equals(kind)) {
        space.search(Role.PUBLISHER, where, influence.emits(), visitor);
      }
    }
  }

  private boolean update(Space space, long mostOverlaps) {
    long elsewhere = overlaps - space.overlaps();
    space.stale = !space.update(Math.max(0, mostOverlaps - elsewhere), store, box, candidates);
    overlaps = elsewhere + space.overlaps();
    if (!space.stale && space.isEmpty()) {
      spaces.remove(space.key);
    }
    return !space.stale;
  }

  private void place(int handle) {
    for (Influence influence : store.profile(handle).influences()) {
      boolean senses = influence.isSensed() && store.isLocal(handle);
      boolean symmetric = senses && influence.senses() == influence.emits();
      if (influence.isEmitted()) {
        add(handle, influence, symmetric ? Role.BOTH : Role.PUBLISHER, influence.emits());
      }
      if (senses && !symmetric) {
        add(handle, influence, Role.SUBSCRIBER, influence.senses());
      }
    }
  }

  private void add(int handle, Influence influence, Role role, double radius) {
    SpaceKey key = new SpaceKey(store.profile(handle).world(), influence.kind());
    Space space = touch(spaces.computeIfAbsent(key, Space::new));
    Extent extent = new Extent(space, handle, role, radius, extents[handle]);
    extents[handle] = extent;
    space.add(extent, store, box, candidates);
  }

  private void move(int handle) {
    box.around(store, handle);
    for (Extent extent = extents[handle]; extent != null; extent = extent.next) {
      touch(extent.space).move(extent, box, candidates);
    }
  }

  private void withdraw(int handle) {
    for (Extent extent = extents[handle]; extent != null; extent = extent.next) {
      touch(extent.space).remove(extent, candidates);
    }
    extents[handle] = null;
  }

  private Space touch(Space space) {
    if (!space.stale) {
      space.stale = true;
      stale.add(space);
    }
    return space;
  }
}
