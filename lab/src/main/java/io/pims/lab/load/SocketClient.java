package io.pims.lab.load;

import io.pims.lab.failure.FailureException;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One client of a {@link SocketFleet}. A subclass gives it a protocol. */
abstract sealed class SocketClient implements SocketMultiplexer.Receiver
    permits BinarySocketClient, JsonSocketClient {
  final SocketFleet.FleetState fleet;
  final int client;
  List<String> ids = List.of();

  SocketClient(SocketFleet.FleetState fleet, int client) {
    this.fleet = fleet;
    this.client = client;
  }

  abstract byte[] encode(Command command);

  /** Handles a delivery that is not an enter, update or leave. */
  void answered(@Nullable Delivery delivery) {
    if (delivery instanceof Delivery.Registered registered) {
      ids = registered.ids();
      fleet.unanswered--;
    } else if (delivery instanceof Delivery.Ok) {
      fleet.unanswered--;
    } else if (delivery instanceof Delivery.Error error) {
      throw new FailureException("a server refused a client: " + error.message());
    }
  }

  /** The script's number for this client's object at that index of {@link #ids}. */
  final int own(int place) {
    return fleet.plan.firstObjectOf(client) + place;
  }
}
