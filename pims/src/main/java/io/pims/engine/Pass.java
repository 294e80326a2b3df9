package io.pims.engine;

/**
 * What a peer's swept object saw of one of ours along one path.
 *
 * @param times how many stretches in range were over by the end of the path
 * @param path the path's number, or {@link #ENDS_IN_RANGE}
 */
record Pass(String sweptId, Own passed, int times, long path) {
  /** The path has one more stretch, which stands for any sighting that its owner made by itself. */
  static final long ENDS_IN_RANGE = 0;
}
