package io.pims.engine;

/** Takes a viewer's waiting updates. It must not call the engine back. */
@FunctionalInterface
public interface UpdateSink {
  /** Takes one update, and returns whether there is room for another. */
  boolean update(Body seen, boolean stateChanged, boolean headingChanged);
}
