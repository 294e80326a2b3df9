package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.match.Role;
import io.pims.model.Influence;
import io.pims.model.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Keeps bodies in the overlap trackers, and names the pairs whose overlap has changed. */
final class Spaces {
  private final Map<Space.Key, Space> spaces = new HashMap<>();
  private final List<Space> stale = new ArrayList<>();
  private final PairTranslator translator;
  private final double[] lo = new double[3];
  private final double[] hi = new double[3];
  private long overlaps;

  /** {@code onPairs} gets pairs whose extents began or ceased to overlap, as two entries each. */
  Spaces(Consumer<List<Body>> onPairs) {
    translator = new PairTranslator(onPairs);
  }

  /** A peer's body only emits here: what it sees is its own server's business. */
  void place(Body body) {
    bound(body);
    body.extents = add(body, body.own != null, body.profile.margin());
  }

  /** Adds extents around a swept path, to find what it may have passed. */
  void placeTrail(Body body, Deeds deeds) {
    deeds.bound(lo, hi);
    widen(body.profile.box());
    body.trail = add(body, true, 0);
  }

  /**
   * After an update, visits what is near the trail, maybe more than once, and removes the trail.
   */
  void takeTrail(Body body, Consumer<Body> visitor) {
    for (Extent extent : body.trail) {
      forEachOverlap(extent, visitor);
    }
    remove(body.trail);
    body.trail = Extent.NONE;
  }

  /** Visits what the body overlaps in one kind, maybe more than once. */
  void forEachNeighbour(Body body, String kind, Consumer<Body> visitor) {
    for (Extent extent : body.extents) {
      if (extent.space().key.kind().equals(kind)) {
        forEachOverlap(extent, visitor);
      }
    }
  }

  private static void forEachOverlap(Extent extent, Consumer<Body> visitor) {
    Space space = extent.space();
    space.tracker.forEachOverlap(
        extent.handle(), other -> visitor.accept(requireNonNull(space.bodies.get(other))));
  }

  private Extent[] add(Body body, boolean sensing, double margin) {
    List<Extent> extents = new ArrayList<>(1);
    for (Influence influence : body.profile.influences()) {
      boolean senses = influence.isSensed() && sensing;
      boolean plain = senses && influence.senses() == influence.emits();
      if (influence.isEmitted()) {
        extents.add(add(body, influence, plain ? Role.BOTH : Role.PUBLISHER, influence.emits()));
      }
      if (senses && !plain) {
        extents.add(add(body, influence, Role.SUBSCRIBER, influence.senses()));
      }
      if (senses && margin > 0) {
        extents.add(add(body, influence, Role.SUBSCRIBER, influence.senses() + margin));
      }
    }
    return extents.toArray(Extent.NONE);
  }

  void move(Body body) {
    bound(body);
    for (Extent extent : body.extents) {
      touch(extent.space()).tracker.move(extent.handle(), lo, hi, extent.radius());
    }
  }

  void withdraw(Body body) {
    remove(body.extents);
    body.extents = Extent.NONE;
  }

  private void remove(Extent[] extents) {
    for (Extent extent : extents) {
      Space space = touch(extent.space());
      space.tracker.remove(extent.handle());
      space.removed.add(extent.handle());
      space.extents--;
    }
  }

  /** Returns false if overlaps were held back to stay within {@code mostOverlaps}. */
  boolean update(long mostOverlaps) {
    int unfinished = 0;
    for (int i = 0; i < stale.size(); i++) {
      Space space = stale.get(i);
      translator.bodies = space.bodies;
      long elsewhere = overlaps - space.tracker.pairCount();
      space.stale = !space.tracker.update(translator, Math.max(0, mostOverlaps - elsewhere));
      translator.flush();
      overlaps = elsewhere + space.tracker.pairCount();
      while (!space.removed.isEmpty()) {
        space.bodies.set(space.removed.popInt(), null);
      }
      if (space.stale) {
        stale.set(unfinished++, space);
      } else if (space.extents == 0) {
        spaces.remove(space.key);
      }
    }
    while (stale.size() > unfinished) {
      stale.remove(stale.size() - 1);
    }
    return unfinished == 0;
  }

  private Extent add(Body body, Influence influence, Role role, double radius) {
    Space.Key key = new Space.Key(body.profile.world(), influence.kind());
    Space space = touch(spaces.computeIfAbsent(key, Space::new));
    int handle = space.tracker.add(role, lo, hi, radius);
    while (space.bodies.size() <= handle) {
      space.bodies.add(null);
    }
    space.bodies.set(handle, body);
    space.extents++;
    return new Extent(space, handle, radius);
  }

  private Space touch(Space space) {
    if (!space.stale) {
      space.stale = true;
      stale.add(space);
    }
    return space;
  }

  private void bound(Body body) {
    lo[0] = hi[0] = body.x;
    lo[1] = hi[1] = body.y;
    lo[2] = hi[2] = body.z;
    widen(body.profile.box());
  }

  private void widen(Vector box) {
    lo[0] -= box.x();
    lo[1] -= box.y();
    lo[2] -= box.z();
    hi[0] += box.x();
    hi[1] += box.y();
    hi[2] += box.z();
  }
}
