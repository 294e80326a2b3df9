package io.pims.engine;

import io.pims.model.State;

/** Hears what one {@link Viewer}'s objects see. It must not call the engine back. */
public interface ViewListener {
  void entered(Body observer, Body seen);

  void left(Body observer, Body seen, LeaveReason reason);

  /** An event from something that {@code observer} sees. A lossy one may be shed from here on. */
  default void heard(Body observer, Body sender, String kind, State data, boolean reliable) {}

  /** {@link Viewer#takeUpdates} has something, where it had nothing. */
  default void updatesWaiting() {}

  /**
   * Another server has claimed this object with a higher epoch, so it is no longer the viewer's.
   * What it saw leaves next, as lost.
   */
  default void superseded(Body body) {}

  /**
   * Was a hint that this body may soon enter or leave.
   *
   * @deprecated The engine no longer calls it.
   */
  @Deprecated
  default int prefetch(Body seen) {
    return 0;
  }
}
