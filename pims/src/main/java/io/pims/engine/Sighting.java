package io.pims.engine;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One viewer seeing one body, through any number of its objects. */
final class Sighting {
  final Viewer viewer;
  final Body body;

  /** The body's revision when the viewer first saw it, which its enter carried. */
  final long firstRevision;

  int observerCount;

  /** Which objects see it; kept only for a viewer that paces or ranks its updates. */
  @Nullable Set<Own> observers;

  int placeAmongWatchers;

  /** What the viewer has yet to be told, as {@link Body#changes}. */
  int untold;

  double toldAt;
  double dueAt;
  double priority;

  /** The queue that it is in while something is untold, and its neighbours there. */
  @Nullable SightingQueue queue;

  @Nullable Sighting previous;
  @Nullable Sighting next;

  Sighting(Viewer viewer, Body body, double now) {
    this.viewer = viewer;
    this.body = body;
    firstRevision = body.revision;
    toldAt = now;
  }

  void addObserver(Own observer) {
    if (observers == null) {
      observers = new LinkedHashSet<>(2);
    }
    observers.add(observer);
  }
}
