package io.pims.wire;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a server sends. */
public sealed interface Delivery {
  /** The number of the command that this answers, if it answers one that had a number. */
  default @Nullable BigInteger req() {
    return null;
  }

  /** Answers a hello. {@code objects} are the ids that the session still owns. */
  record Welcome(
      @Nullable BigInteger req, int version, String server, String resume, List<String> objects)
      implements Delivery {
    /** Leaves the secret out, so that a log line can't leak it. */
    @Override
    public String toString() {
      return "Welcome[version=%d, server=%s, objects=%s]".formatted(version, server, objects);
    }
  }

  /** Answers a register, with the ids in the order of its objects. */
  record Registered(@Nullable BigInteger req, List<String> ids) implements Delivery {}

  /** Answers a change, a deregister or a sync. */
  record Ok(@Nullable BigInteger req) implements Delivery {}

  /** {@code observer} starts to see {@code id}. */
  record Enter(
      String observer,
      String id,
      String name,
      String type,
      Triple pos,
      Payload state,
      @Nullable Triple heading)
      implements Delivery {}

  /** A seen object changed. A null state or heading did not. */
  record Update(String id, Triple pos, @Nullable Payload state, @Nullable Triple heading)
      implements Delivery {}

  /** {@code observer} stops seeing {@code id}. */
  record Leave(String observer, String id, LeaveCode reason) implements Delivery {}

  /** {@code observer} was in range of {@code from} when that sent an event of this kind. */
  record Event(String observer, String from, String kind, Payload data) implements Delivery {}

  /** The client would be better off on that server, whose port P this is. It may stay. */
  record Redirect(String server, String host, int port) implements Delivery {}

  /** A command, or one entry of a move, was refused and changed nothing. */
  @SuppressWarnings("JavaLangClash") // Each record is named after its op.
  record Error(@Nullable BigInteger req, ErrorCode code, String message) implements Delivery {}
}
