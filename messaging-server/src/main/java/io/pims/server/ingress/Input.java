package io.pims.server.ingress;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Motion;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that waits in a client's {@link Inbox}. */
public sealed interface Input {
  /** Any command but a move. */
  record Request(Command command) implements Input {}

  /** Moves, with the number of the message that they came in. */
  record Moves(@Nullable BigInteger req, Collection<Motion> motions) implements Input {}

  /** What to answer a bad message with. */
  record Refused(List<Delivery.Error> errors) implements Input {}

  /** Nothing more will come: the client has gone, or has sent what its gateway can't go on from. */
  record End(Delivery.@Nullable Error refusal) implements Input {}
}
