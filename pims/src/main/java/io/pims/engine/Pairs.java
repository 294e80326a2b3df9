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

  private final Bodies bodies;
  private int count;

  Pairs(Bodies bodies) {
    this.bodies = bodies;
  }

  int count() {
    return count;
  }

  boolean sees(Body observer, Body seen) {
    return observer.own != null && observer.own.seen.contains(seen.index());
  }

  /** Brings one direction of a pair into line with the rule. */
  void judge(Body observer, Body seen) {
    Own own = observer.own;
    if (own == null || observer.index() == seen.index()) {
      return;
    }
    if (!own.seen.contains(seen.index())) {
      if (seen.fate == null && seen.exact && Sight.reaches(observer, seen)) {
        own.seen.add(seen.index());
        own.viewer.see(own, seen);
        count++;
        if (own.encounters != null) {
          own.encounters.begin(seen);
        }
        own.viewer.listener.entered(observer, seen);
      }
    } else if (seen.fate != null || !Sight.keeps(observer, seen)) {
      own.seen.remove(seen.index());
      leave(own, seen, seen.fate == null ? LeaveReason.RANGE : seen.fate);
    }
  }

  /** Reports overlaps that this server has found inside a path. */
  void pass(Body observer, Body seen, int times) {
    Own own = observer.own;
    if (flash(observer, seen, times) && own != null && own.encounters != null) {
      // Two swept objects that cross each other at once are found by both servers.
      own.encounters.begin(seen);
      own.encounters.end(seen);
    }
  }

  /** Reports the overlaps that a peer has found inside a path, less any that were shown already. */
  void passReported(Body swept, Body passed, long path, int times) {
    Encounters encounters = swept.own == null ? null : swept.own.encounters;
    boolean shown = encounters != null && encounters.accountFor(passed, path);
    flash(swept, passed, shown ? times - 1 : times);
  }

  /** An enter and a leave, {@code times} times. An observer that still sees the body needs none. */
  private boolean flash(Body observer, Body seen, int times) {
    Own own = observer.own;
    if (own == null || times <= 0) {
      return false;
    }
    if (sees(observer, seen)) {
      judge(observer, seen);
    }
    for (int i = 0; i < times && !sees(observer, seen); i++) {
      own.viewer.listener.entered(observer, seen);
      own.viewer.listener.left(observer, seen, LeaveReason.RANGE);
    }
    return !sees(observer, seen);
  }

  /** Ends everything that an object sees, at once. */
  void blind(Own observer, LeaveReason reason) {
    bodies.forEach(observer.seen, seen -> leave(observer, seen, reason));
    observer.seen.clear();
  }

  private void leave(Own observer, Body seen, LeaveReason reason) {
    observer.viewer.unsee(observer, seen);
    count--;
    if (observer.encounters != null) {
      observer.encounters.end(seen);
    }
    if (!seen.exact && seen.watchers.isEmpty()) {
      faded.add(seen);
    }
    observer.viewer.listener.left(observer.body, seen, reason);
  }
}
