package io.pims.cli.load;

import io.pims.cli.exit.FailureException;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One client of a {@link SocketFleet}. A subclass gives it a protocol. */
abstract sealed class Caller implements Switchboard.Receiver permits FrameCaller, LineCaller {
  final SocketFleet.Shared shared;
  final int client;
  List<String> ids = List.of();

  Caller(SocketFleet.Shared shared, int client) {
    this.shared = shared;
    this.client = client;
  }

  abstract byte[] encode(Command command);

  /** Takes what is not news of a view. */
  void answered(@Nullable Delivery delivery) {
    if (delivery instanceof Delivery.Registered registered) {
      ids = registered.ids();
      shared.unanswered--;
    } else if (delivery instanceof Delivery.Ok) {
      shared.unanswered--;
    } else if (delivery instanceof Delivery.Error error) {
      throw new FailureException("a server refused a client: " + error.message());
    }
  }

  /** The number of the client's object that is at that place in {@link #ids}. */
  final int own(int place) {
    return shared.plan.firstObjectOf(client) + place;
  }
}
