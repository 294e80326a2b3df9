package io.pims.visibility;

import static java.util.Objects.requireNonNull;

import io.pims.match.PairListener;
import io.pims.match.Role;
import io.pims.match.TiledClt;
import io.pims.store.ObjectStore;
import io.pims.store.SpaceKey;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The extents of one kind in one world. Each space is matched alone, so that a huge kind slows no
 * other. A tracker takes 7 KiB even when empty, so a space with few extents has none, and offers
 * every pair of them as a candidate.
 */
final class Space {
  private static final int MOST_UNTRACKED = 24;

  /**
   * A tracker keeps its arrays, so it is replaced when its extents have dwindled by this factor.
   */
  private static final int DWINDLED = 4;

  final SpaceKey key;

  /** Whether the index must call {@link #update}. */
  boolean stale;

  /** By tracker handle if there is a tracker. A removed extent stays until its handle is reused. */
  private @Nullable Extent[] extents = new Extent[1];

  private @Nullable Tracking tracking;
  private int size;

  Space(SpaceKey key) {
    this.key = key;
  }

  boolean isEmpty() {
    return size == 0;
  }

  long overlaps() {
    return tracking == null ? 0 : tracking.tracker.pairCount();
  }

  void add(Extent extent, ObjectStore store, BoundingBox box, CandidatePairs candidates) {
    if (tracking == null && size == MOST_UNTRACKED) {
      // The new tracker reports no end to an overlap that it never saw.
      members().forEach(member -> offerAll(member, candidates));
      track(store, box, candidates);
    }
    if (tracking == null) {
      offerAll(extent, candidates);
      seat(extent, size);
    } else {
      seat(extent, tracking.add(extent, box.around(store, extent.object)));
    }
    size++;
  }

  void move(Extent extent, BoundingBox box, CandidatePairs candidates) {
    if (tracking == null) {
      offerAll(extent, candidates);
    } else {
      tracking.tracker.move(extent.trackerHandle, box.lo, box.hi, extent.radius);
    }
  }

  void remove(Extent extent, CandidatePairs candidates) {
    size--;
    if (tracking == null) {
      seat(requireNonNull(extents[size]), extent.trackerHandle);
      extents[size] = null;
      offerAll(extent, candidates);
    } else {
      tracking.tracker.remove(extent.trackerHandle);
      extents[extent.trackerHandle] = null;
    }
  }

  /** Offers the pairs whose overlap has changed, and returns false if any had to be held back. */
  boolean update(long mostOverlaps, ObjectStore store, BoundingBox box, CandidatePairs candidates) {
    if (tracking == null) {
      return true;
    }
    boolean complete = tracking.tracker.update(tracking, mostOverlaps);
    if (!complete || (size > MOST_UNTRACKED / 2 && size * DWINDLED > tracking.peak)) {
      return complete;
    }
    if (size > MOST_UNTRACKED) {
      Tracking fresh = track(store, box, candidates);
      return fresh.tracker.update(fresh, mostOverlaps);
    }
    List<Extent> members = members();
    tracking = null;
    extents = new Extent[1];
    for (int i = 0; i < size; i++) {
      seat(members.get(i), i);
    }
    return true;
  }

  /** Visits at least the objects that could pair with such an extent, as of the last update. */
  void search(Role role, BoundingBox box, double radius, IntConsumer visitor) {
    Tracking tracked = tracking;
    if (tracked == null) {
      for (int i = 0; i < size; i++) {
        visitor.accept(requireNonNull(extents[i]).object);
      }
    } else {
      tracked.tracker.search(
          role, box.lo, box.hi, radius, found -> visitor.accept(tracked.objects[found]));
    }
  }

  private void offerAll(Extent extent, CandidatePairs candidates) {
    for (int i = 0; i < size; i++) {
      Extent other = requireNonNull(extents[i]);
      if (other.role != extent.role || extent.role == Role.BOTH) {
        candidates.add(other.object, extent.object);
      }
    }
  }

  private Tracking track(ObjectStore store, BoundingBox box, CandidatePairs candidates) {
    List<Extent> members = members();
    Tracking fresh = new Tracking(candidates);
    tracking = fresh;
    extents = new Extent[size];
    members.forEach(member -> seat(member, fresh.add(member, box.around(store, member.object))));
    return fresh;
  }

  private List<Extent> members() {
    return Arrays.stream(extents).filter(Objects::nonNull).toList();
  }

  private void seat(Extent extent, int place) {
    if (place >= extents.length) {
      extents = Arrays.copyOf(extents, place + place / 2 + 2);
    }
    extents[place] = extent;
    extent.trackerHandle = place;
  }

  /** A tracker, and the way from its handles to the store's. */
  private static final class Tracking implements PairListener {
    final TiledClt tracker = new TiledClt(3);
    int[] objects = {};

    /** The most extents that the tracker has held at once. */
    int peak;

    private final CandidatePairs candidates;

    Tracking(CandidatePairs candidates) {
      this.candidates = candidates;
    }

    int add(Extent extent, BoundingBox box) {
      int handle = tracker.add(extent.role, box.lo, box.hi, extent.radius);
      if (handle >= objects.length) {
        objects = Arrays.copyOf(objects, handle + handle / 2 + MOST_UNTRACKED);
      }
      objects[handle] = extent.object;
      peak = Math.max(peak, handle + 1);
      return handle;
    }

    @Override
    public void started(int a, int b) {
      candidates.add(objects[a], objects[b]);
    }

    @Override
    public void stopped(int a, int b) {
      started(a, b);
    }
  }
}
