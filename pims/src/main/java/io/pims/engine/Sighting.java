package io.pims.engine;

import org.jspecify.annotations.Nullable;

/** One viewer seeing one body, through any number of its objects. */
final class Sighting {
  final Viewer viewer;
  final Body body;

  /** The body's revision when the viewer first saw it, which its enter carried. */
  final long firstRevision;

  int observers;
  int placeAmongWatchers;

  /** What the viewer has yet to be told, as {@link Body#changes}. */
  int untold;

  /** Its neighbours in the viewer's queue, while something is untold. */
  @Nullable Sighting previous;

  @Nullable Sighting next;

  Sighting(Viewer viewer, Body body) {
    this.viewer = viewer;
    this.body = body;
    firstRevision = body.revision;
  }
}
