package io.pims.engine;

import io.pims.store.ObjectStore;

/**
 * Updates in which only the position has changed, many at once. Index and revision are at hand, so
 * a sink that has kept a body's encoded form by those never waits for the body to come from memory.
 * Valid only during the call that hands it over.
 */
public final class MovedBodies {
  private static final int MOST = 128;

  private final Bodies bodies;
  private final int[] handles = new int[MOST];
  private int size;

  MovedBodies(Bodies bodies) {
    this.bodies = bodies;
  }

  /** At least 1. */
  public int size() {
    return size;
  }

  /** The {@link Body#index} of the body at that place. */
  public int index(int place) {
    return handles[place];
  }

  /** The {@link Body#revision} of the body at that place. */
  public long revision(int place) {
    return bodies.store.revision(handles[place]);
  }

  public Body body(int place) {
    return bodies.get(handles[place]);
  }

  /** Takes an update if it is of the position alone, and there is room. */
  boolean offer(int handle, int changes) {
    boolean takes = changes == ObjectStore.POSITION && size < MOST;
    if (takes) {
      handles[size++] = handle;
    }
    return takes;
  }

  void clear() {
    size = 0;
  }
}
