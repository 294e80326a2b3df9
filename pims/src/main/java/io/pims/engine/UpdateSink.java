package io.pims.engine;

/** Takes a viewer's waiting updates. It must not call the engine back. */
@FunctionalInterface
public interface UpdateSink {
  /** Takes one update, and returns whether there is room for another. */
  boolean update(Body seen, boolean stateChanged, boolean headingChanged);

  /**
   * A hint that this body's update may soon follow. A sink that touches its own data for it here
   * has the processor fetch that for many bodies at once.
   */
  default void expect(Body seen) {}
}
