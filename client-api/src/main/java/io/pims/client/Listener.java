package io.pims.client;

import java.lang.System.Logger.Level;
import java.util.Set;

/**
 * Hears what happens to a client's view, after the view has changed. Calls come one at a time, in
 * order, on the client's own thread, and nothing else is received during one. They may use any
 * method of the client except those that wait for an answer, which throw {@link
 * IllegalStateException} there.
 */
public interface Listener {
  /** This client's object {@code observer} starts to see {@code object}. */
  default void onEnter(String observer, SeenObject object) {}

  /** Another client's object changed. Comes once, however many observers see it. */
  default void onUpdate(SeenObject object) {}

  /** {@code observer} stops seeing {@code object}, which is given as it was last seen. */
  default void onLeave(String observer, SeenObject object, LeaveReason reason) {}

  /** {@code observer} was in range of an event's sender, for the event's kind. */
  default void onEvent(String observer, Event event) {}

  /**
   * {@code observer} may miss reliable events here: its session was resumed, or it has just lost
   * sight of an object whose server can't be reached.
   */
  default void onGap(String observer) {}

  /**
   * The connection broke, the client has found a server again, and the view is up to date.
   *
   * @param lostObjects those of this client that had expired meanwhile; usually none
   */
  default void onReconnect(Set<String> lostObjects) {}

  /** The server refused something that no call waits for, such as a move. Logs by default. */
  default void onError(RefusedException error) {
    ClientLog.LOG.log(Level.WARNING, error.getMessage());
  }

  /**
   * The client has given up and is closed; no call follows. Not called when the program closes it,
   * nor for a break that it recovers from. Logs by default.
   */
  default void onClose(ConnectionException cause) {
    ClientLog.LOG.log(Level.WARNING, cause.getMessage());
  }
}
