package io.pims.engine;

import java.util.ArrayList;
import java.util.List;

/**
 * Who sees whom, and the enters and leaves that say so.
 *
 * <p>A body whose position isn't exact starts no pair. It keeps the ones that it has, because that
 * happens only for the round trip after a teleport, and a leave then would be a flicker.
 */
final class Pairs {
  /** Inexact bodies that have just lost their last watcher. */
  final List<Body> faded = new ArrayList<>();

  private int count;

  int count() {
    return count;
  }

  boolean sees(Body observer, Body seen) {
    return observer.own != null && observer.own.seen.containsKey(seen.index());
  }

  /** Brings one direction of a pair into line with the rule. */
  void judge(Body observer, Body seen) {
    Own own = observer.own;
    if (own == null || observer.index() == seen.index()) {
      return;
    }
    Sighting sighting = own.seen.get(seen.index());
    if (sighting == null) {
      if (seen.fate == null && seen.exact && Sight.reaches(observer, seen, 0)) {
        own.seen.put(seen.index(), own.viewer.see(own, seen));
        count++;
        own.viewer.listener.entered(observer, seen);
      }
    } else if (seen.fate != null || !Sight.reaches(observer, seen, observer.profile.margin())) {
      own.seen.remove(seen.index());
      leave(own, sighting, seen.fate == null ? LeaveReason.RANGE : seen.fate);
    }
  }

  /** Reports overlaps that are over already. An observer that still sees the body needs none. */
  void pass(Body observer, Body seen, int times) {
    Own own = observer.own;
    if (own == null || times == 0) {
      return;
    }
    if (sees(observer, seen)) {
      judge(observer, seen);
    }
    for (int i = 0; i < times && !sees(observer, seen); i++) {
      own.viewer.listener.entered(observer, seen);
      own.viewer.listener.left(observer, seen, LeaveReason.RANGE);
    }
  }

  /** Ends everything that an object sees, at once. */
  void blind(Own observer, LeaveReason reason) {
    for (Sighting sighting : observer.seen.values()) {
      leave(observer, sighting, reason);
    }
    observer.seen.clear();
  }

  private void leave(Own observer, Sighting sighting, LeaveReason reason) {
    Body seen = sighting.body;
    observer.viewer.unsee(observer, sighting);
    count--;
    if (!seen.exact && seen.watchers.isEmpty()) {
      faded.add(seen);
    }
    observer.viewer.listener.left(observer.body, seen, reason);
  }
}
