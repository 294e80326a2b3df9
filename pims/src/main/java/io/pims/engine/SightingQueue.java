package io.pims.engine;

import org.jspecify.annotations.Nullable;

/** First in, first out, linked through the sightings so that any can leave it at no cost. */
final class SightingQueue {
  @Nullable Sighting first;
  private @Nullable Sighting last;

  /** Takes a sighting out of whichever queue it is in. */
  static void remove(Sighting sighting) {
    SightingQueue queue = sighting.queue;
    if (queue == null) {
      return;
    }
    if (sighting.previous == null) {
      queue.first = sighting.next;
    } else {
      sighting.previous.next = sighting.next;
    }
    if (sighting.next == null) {
      queue.last = sighting.previous;
    } else {
      sighting.next.previous = sighting.previous;
    }
    sighting.previous = null;
    sighting.next = null;
    sighting.queue = null;
  }

  boolean isEmpty() {
    return first == null;
  }

  /** Moves a sighting to the end of this queue, unless it is in it already. */
  void add(Sighting sighting) {
    if (sighting.queue == this) {
      return;
    }
    remove(sighting);
    sighting.queue = this;
    sighting.previous = last;
    if (last == null) {
      first = sighting;
    } else {
      last.next = sighting;
    }
    last = sighting;
  }
}
