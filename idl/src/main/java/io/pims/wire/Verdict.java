package io.pims.wire;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of one message. Only a move can have both a command and refusals.
 *
 * @param command what the server should do, or null if the whole message was refused
 * @param req the message's number, if it could be read
 */
public record Verdict(@Nullable Command command, @Nullable BigInteger req, List<Refusal> refusals) {
  public static Verdict accepted(Command command) {
    return new Verdict(command, command.req(), List.of());
  }

  public static Verdict refused(@Nullable BigInteger req, Refusal refusal) {
    return new Verdict(null, req, List.of(refusal));
  }

  /** What to tell the client. */
  public List<Delivery.Error> errors() {
    return refusals.isEmpty() ? List.of() : refusals.stream().map(r -> r.toError(req)).toList();
  }
}
