package io.pims.store;

import io.pims.model.State;
import io.pims.model.Vector;

/**
 * Something whose order matters, so that a newer value must not overwrite it. Actions wait in the
 * store's log, and the next tick's phases each go through them in order.
 */
public sealed interface Action {
  /**
   * An object appears, or changes owner.
   *
   * @param client the local client that owns it from here on, or {@link ObjectStore#NONE}
   * @param fromPeer whether a local client has taken it from another server
   */
  record OwnerChange(int handle, long formerEpoch, long epoch, int client, boolean fromPeer)
      implements Action {}

  record Removal(int handle) implements Action {}

  /**
   * A swept object's straight move.
   *
   * @param server the engine that owns the object
   * @param number what that engine calls this move when a {@link Pass} refers to it
   */
  record SweptMove(long server, long number, Vector start, ObjectSample end) implements Action {}

  /**
   * An event, for the observers that are in range of where it was sent.
   *
   * @param server the engine that owns the sender
   */
  record Broadcast(long server, ObjectSample sender, String kind, State data, boolean reliable)
      implements Action {}

  /** A peer has found that a local swept object passed one of the peer's objects. */
  record ReportedPass(int swept, int passed, long moveNumber, int times) implements Action {}

  /** A peer is about to claim a local object, and must be sent the latest of it. */
  record Request(int handle, long server) implements Action {}

  /** During a handover, the other owner delivers one server's events to the object, or stops to. */
  record Muting(int handle, long server, boolean muted) implements Action {}
}
