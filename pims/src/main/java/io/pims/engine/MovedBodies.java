package io.pims.engine;

/**
 * Updates in which only the position has changed, many at once. Index and revision are at hand, so
 * a sink that has kept a body's encoded form by those never waits for the body to come from memory.
 * Valid only during the call that hands it over.
 */
public final class MovedBodies {
  private static final int MOST = 128;

  private final Bodies bodies;
  private final int[] indexes = new int[MOST];
  private final long[] revisions = new long[MOST];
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
    return indexes[place];
  }

  /** The {@link Body#revision} of the body at that place. */
  public long revision(int place) {
    return revisions[place];
  }

  public Body body(int place) {
    return bodies.get(indexes[place]);
  }

  /** Takes the table's next moves, of which there must be one. */
  void takeFrom(SightTable table) {
    size = table.takeMoves(indexes);
    for (int place = 0; place < size; place++) {
      revisions[place] = bodies.revision(indexes[place]);
    }
  }
}
