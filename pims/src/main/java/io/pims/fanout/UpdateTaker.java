package io.pims.fanout;

/** Is offered a client's waiting updates. It must not change the engine. */
@FunctionalInterface
public interface UpdateTaker {
  /**
   * Returns whether it has taken the update. If not, that goes on waiting, and no more are offered.
   *
   * @param changes what the client has yet to be told, as in {@link io.pims.store.ObjectStore}
   */
  boolean take(int handle, int changes);
}
