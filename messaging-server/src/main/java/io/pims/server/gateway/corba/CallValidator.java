package io.pims.server.gateway.corba;

import io.pims.wire.Command;
import io.pims.wire.CommandValidator;
import io.pims.wire.Limit;
import io.pims.wire.Refusal;
import io.pims.wire.Verdict;
import java.math.BigInteger;

/** Turns one call's arguments into a verdict. */
record CallValidator(CommandValidator commands, int mostBytes) {
  /** Makes the command that a call stands for. */
  @FunctionalInterface
  interface Decoder {
    Command decode(BigInteger req) throws Refusal;
  }

  /** {@code size} is that of the arguments on the wire. */
  Verdict validate(BigInteger req, int size, Decoder decoder) {
    try {
      if (size > mostBytes) {
        throw new Refusal(
            Limit.MESSAGE_BYTES, "a call's arguments must be at most " + mostBytes + " bytes");
      }
      return commands.validate(decoder.decode(req));
    } catch (Refusal refusal) {
      return Verdict.refused(req, refusal);
    }
  }
}
