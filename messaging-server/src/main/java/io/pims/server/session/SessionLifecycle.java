package io.pims.server.session;

import org.jspecify.annotations.Nullable;

/**
 * The states of one session, apart from what they act on.
 *
 * <pre>
 * CONNECTED --disconnect--&gt; LINGERING --expire--&gt; DORMANT (it has persistent objects) or ENDED
 *     ^-------- connect ---------+-------------------+
 * </pre>
 *
 * <p>While the registry is writing for the session, its objects must not change, so an ending
 * waits.
 */
final class SessionLifecycle {
  enum State {
    CONNECTED,
    /** Without a connection, and with all its objects until the linger has passed. */
    LINGERING,
    /** Without a connection, and with persistent objects alone. It can be resumed for ever. */
    DORMANT,
    ENDED
  }

  /** Why a session loses objects. A later one includes the earlier. */
  enum Ending {
    /** It said bye, or its linger has passed. Persistent objects stay. */
    EXPIRED,
    /** It holds too much. Persistent objects stay, out of every view. */
    EVICTED,
    /** Another server has it now. */
    TRANSFERRED
  }

  /** What the states do. */
  interface Effects {
    void startLinger();

    void cancelLinger();

    /** Removes the objects that don't outlast the ending, and returns whether any remain. */
    boolean removeObjects(Ending ending);

    /** The session has ended, and can't be resumed here. */
    void forget();
  }

  private final Effects effects;
  private State state = State.DORMANT;
  private boolean isWriting;
  private @Nullable Ending deferred;

  SessionLifecycle(Effects effects) {
    this.effects = effects;
  }

  State state() {
    return state;
  }

  boolean isWriting() {
    return isWriting;
  }

  void connect() {
    if (state == State.ENDED || isWriting) {
      throw new IllegalStateException("a session that has ended or is being written was resumed");
    }
    effects.cancelLinger();
    state = State.CONNECTED;
  }

  /** Also for a session that was restored or taken over, and whose client has yet to come. */
  void disconnect() {
    if (state != State.ENDED) {
      state = State.LINGERING;
      effects.startLinger();
    }
  }

  void end(Ending ending) {
    effects.cancelLinger();
    if (isWriting) {
      deferred = deferred != null && deferred.compareTo(ending) > 0 ? deferred : ending;
    } else if (state != State.ENDED) {
      state = effects.removeObjects(ending) ? State.DORMANT : State.ENDED;
      if (state == State.ENDED) {
        effects.forget();
      }
    }
  }

  void beginWrite() {
    isWriting = true;
  }

  void endWrite() {
    isWriting = false;
    Ending waiting = deferred;
    deferred = null;
    if (waiting != null) {
      end(waiting);
    }
  }
}
