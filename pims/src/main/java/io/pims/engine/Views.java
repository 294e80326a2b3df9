package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.link.Event;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Brings the views up to date with what has changed. The trackers only say which pairs to look at;
 * {@link Sight} decides, so kinds, margins and changes of profile need no cases of their own.
 */
final class Views {
  final Pairs pairs;
  final Watchers watchers = new Watchers();

  private final Bodies bodies;
  private final Spaces spaces = new Spaces(this::overlapsChanged);
  private final Prefetcher prefetcher = new Prefetcher(watchers);
  private final Passes passes;

  /** The changed bodies with deeds. */
  private final List<Body> doers = new ArrayList<>();

  /** Pairs, two entries each, that are judged only after their passes. */
  private final List<Body> sweptPairs = new ArrayList<>();

  private final Set<Body> neighbours = new LinkedHashSet<>();
  private long mostOverlaps = Long.MAX_VALUE;
  private boolean complete = true;

  Views(Bodies bodies) {
    this.bodies = bodies;
    pairs = new Pairs(bodies);
    passes = new Passes(pairs);
  }

  /** An overlap makes up to two pairs, one each way. */
  void limitPairs(long most) {
    mostOverlaps = most / 2;
  }

  /** Whether the last update left no pair out for want of room. */
  boolean isComplete() {
    return complete;
  }

  /** Call before a body changes again: its deeds belong to where and what it is now. */
  void finishDeeds(Body body) {
    if (body.deeds != null) {
      update();
    }
  }

  void update() {
    List<Body> changed = bodies.changed();
    // Removals go first, as an id can leave with one server and come back with another.
    for (int i = 0; i < changed.size(); i++) {
      if (changed.get(i).fate != null) {
        spaces.withdraw(changed.get(i));
      }
    }
    spaces.update(mostOverlaps);
    for (int i = 0; i < changed.size(); i++) {
      if (i % Prefetcher.BODIES == 0) {
        prefetcher.extents(changed, i);
      }
      track(changed.get(i));
    }
    spaces.update(mostOverlaps);
    carryOutDeeds();
    withdrawFaded();
    complete = spaces.update(mostOverlaps);
    for (int i = 0; i < changed.size(); i++) {
      if (i % Prefetcher.BODIES == 0) {
        prefetcher.watchers(changed, i);
      }
      tellWatchers(changed.get(i));
    }
    bodies.forgetChanges();
  }

  private void track(Body body) {
    if (body.fate != null) {
      // At the pair limit, a tracker may have held back a pair that was in view before a reshape.
      for (long watcher : body.watchers.toLongArray()) {
        watchers.table(watcher).viewer.objects.forEach(own -> pairs.judge(own.body, body));
      }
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
    if (body.deeds != null) {
      doers.add(body);
      if (body.deeds.hasPath()) {
        spaces.placeTrail(body, body.deeds);
      }
    }
  }

  private void overlapsChanged(List<Body> both) {
    prefetcher.pairs(both);
    for (int i = 0; i < both.size(); i += 2) {
      overlapChanged(both.get(i), both.get(i + 1));
    }
  }

  private void overlapChanged(Body a, Body b) {
    if ((a.deeds != null && a.deeds.hasPath()) || (b.deeds != null && b.deeds.hasPath())) {
      sweptPairs.add(a);
      sweptPairs.add(b);
    } else {
      pairs.judge(a, b);
      pairs.judge(b, a);
    }
  }

  private void carryOutDeeds() {
    passes.beginUpdate();
    for (int i = 0; i < doers.size(); i++) {
      Body swept = doers.get(i);
      Deeds deeds = requireNonNull(swept.deeds);
      neighbours.clear();
      spaces.takeTrail(swept, neighbours::add);
      neighbours.forEach(other -> passes.resolve(swept, deeds, other));
    }
    for (int i = 0; i < sweptPairs.size(); i += 2) {
      pairs.judge(sweptPairs.get(i), sweptPairs.get(i + 1));
      pairs.judge(sweptPairs.get(i + 1), sweptPairs.get(i));
    }
    for (int i = 0; i < doers.size(); i++) {
      Body sender = doers.get(i);
      requireNonNull(sender.deeds).events.forEach(event -> deliver(sender, event));
      sender.deeds = null;
    }
    sweptPairs.clear();
    doers.clear();
  }

  private void deliver(Body sender, Event event) {
    neighbours.clear();
    spaces.forEachNeighbour(sender, event.kind(), neighbours::add);
    for (Body observer : neighbours) {
      if (observer.own != null
          && observer.own.hears(sender)
          && pairs.sees(observer, sender)
          && Sight.reachesIn(event.kind(), observer, sender)) {
        observer.own.viewer.listener.heard(
            observer, sender, event.kind(), event.data(), event.reliable());
      }
    }
  }

  private void withdrawFaded() {
    for (int i = 0; i < pairs.faded.size(); i++) {
      Body body = pairs.faded.get(i);
      if (!body.exact && body.watchers.isEmpty()) {
        spaces.withdraw(body);
      }
    }
    pairs.faded.clear();
  }

  private void tellWatchers(Body body) {
    int changes = body.changes & Body.VISIBLE;
    if (changes != 0) {
      watchers.tell(body, changes);
    }
    if (body.own != null && (body.changes & (Body.POSITION | Body.HEADING | Body.SHAPE)) != 0) {
      body.own.viewer.observerChanged(body.own);
    }
  }
}
