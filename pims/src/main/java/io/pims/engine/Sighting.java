package io.pims.engine;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a viewer that paces or ranks its updates keeps about a body, beside its row. */
final class Sighting {
  final Body body;

  /** Which of the viewer's objects see it. */
  final Set<Own> observers = new LinkedHashSet<>(2);

  double toldAt;
  double dueAt;
  double priority;

  /** The queue that it is in while its update is held back, and its neighbours there. */
  @Nullable SightingQueue queue;

  @Nullable Sighting previous;
  @Nullable Sighting next;

  Sighting(Body body, double toldAt) {
    this.body = body;
    this.toldAt = toldAt;
  }
}
