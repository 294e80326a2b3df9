package io.pims.engine;

/** Hears what one {@link Viewer}'s objects see. It must not call the engine back. */
public interface ViewListener {
  void entered(Body observer, Body seen);

  void left(Body observer, Body seen, LeaveReason reason);

  /** {@link Viewer#takeUpdates} has something, where it had nothing. */
  default void updatesWaiting() {}

  /**
   * Another server has claimed this object with a higher epoch, so it is no longer the viewer's.
   */
  default void superseded(Body body) {}
}
