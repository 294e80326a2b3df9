package io.pims.engine;

import java.util.ArrayList;
import java.util.List;

/**
 * Works out who sees whom. The trackers only say which pairs to look at; {@link Sight} decides, so
 * kinds, margins and changes of profile need no cases of their own.
 *
 * <p>A body whose position isn't exact starts no pair. It keeps the ones that it has, because that
 * happens only for the round trip after a teleport, and a leave then would be a flicker.
 */
final class Views {
  private final Spaces spaces = new Spaces(this::judgeBothWays);

  /** Inexact bodies that have just lost their last watcher. */
  private final List<Body> faded = new ArrayList<>();

  private int pairs;
  private long mostOverlaps = Long.MAX_VALUE;
  private boolean complete = true;

  /** An overlap makes up to two pairs, one each way. */
  void limitPairs(long most) {
    mostOverlaps = most / 2;
  }

  /** Whether the last update left no pair out for want of room. */
  boolean isComplete() {
    return complete;
  }

  /** How many times an object of this server sees an object. */
  int pairs() {
    return pairs;
  }

  void update(List<Body> changed) {
    // Removals go first, as an id can leave with one server and come back with another.
    for (int i = 0; i < changed.size(); i++) {
      if (changed.get(i).fate != null) {
        spaces.withdraw(changed.get(i));
      }
    }
    spaces.update(mostOverlaps);
    for (int i = 0; i < changed.size(); i++) {
      track(changed.get(i));
    }
    spaces.update(mostOverlaps);
    withdrawFaded();
    for (int i = 0; i < changed.size(); i++) {
      tellWatchers(changed.get(i));
    }
  }

  /** Ends everything that an object sees, at once. */
  void blind(Own observer, LeaveReason reason) {
    for (Sighting sighting : observer.seen.values()) {
      leave(observer, sighting, reason);
    }
    observer.seen.clear();
  }

  private void track(Body body) {
    if (body.fate != null) {
      return;
    }
    if ((body.changes & Body.SHAPE) != 0) {
      spaces.withdraw(body);
      if (body.exact || !body.watchers.isEmpty()) {
        spaces.place(body);
      }
    } else if ((body.changes & Body.POSITION) != 0) {
      spaces.move(body);
    }
  }

  private void withdrawFaded() {
    for (int i = 0; i < faded.size(); i++) {
      if (!faded.get(i).exact) {
        spaces.withdraw(faded.get(i));
      }
    }
    faded.clear();
    complete = spaces.update(mostOverlaps);
  }

  private static void tellWatchers(Body body) {
    int changes = body.changes & ~Body.SHAPE;
    Viewer owner = body.own == null ? null : body.own.viewer;
    for (int i = 0; changes != 0 && i < body.watchers.size(); i++) {
      Sighting sighting = body.watchers.get(i);
      if (sighting.viewer != owner && sighting.firstRevision != body.revision) {
        sighting.viewer.changed(sighting, changes);
      }
    }
  }

  private void judgeBothWays(Body a, Body b) {
    if (a.index() != b.index()) {
      judge(a, b);
      judge(b, a);
    }
  }

  private void judge(Body observer, Body seen) {
    Own own = observer.own;
    if (own == null) {
      return;
    }
    Sighting sighting = own.seen.get(seen.index());
    if (sighting == null) {
      if (seen.fate == null && seen.exact && Sight.reaches(observer, seen, 0)) {
        own.seen.put(seen.index(), own.viewer.see(seen));
        pairs++;
        own.viewer.listener.entered(observer, seen);
      }
    } else if (seen.fate != null || !Sight.reaches(observer, seen, observer.profile.margin())) {
      own.seen.remove(seen.index());
      leave(own, sighting, seen.fate == null ? LeaveReason.RANGE : seen.fate);
    }
  }

  private void leave(Own observer, Sighting sighting, LeaveReason reason) {
    Body seen = sighting.body;
    observer.viewer.unsee(sighting);
    pairs--;
    if (!seen.exact && seen.watchers.isEmpty()) {
      faded.add(seen);
    }
    observer.viewer.listener.left(observer.body, seen, reason);
  }
}
