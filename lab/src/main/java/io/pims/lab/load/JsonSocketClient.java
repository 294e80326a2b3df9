package io.pims.lab.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.json.JsonCommands;
import io.pims.wire.json.JsonDeliveries;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A load client that speaks the JSON protocol. */
final class JsonSocketClient extends SocketClient {
  private static final byte[] UPDATE = "{\"op\":\"update\"".getBytes(UTF_8);

  private final Map<String, Integer> objectsById;

  /** All clients share {@code objectsById}. */
  JsonSocketClient(SocketFleet.FleetState fleet, int client, Map<String, Integer> objectsById) {
    super(fleet, client);
    this.objectsById = objectsById;
  }

  @Override
  byte[] encode(Command command) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    line.writeBytes(JsonCommands.encode(command));
    line.write('\n');
    return line.toByteArray();
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // The buffer's array has no offset.
  public void take(ByteBuffer arrived) throws IOException {
    byte[] bytes = arrived.array();
    for (int end = arrived.position(); end < arrived.limit(); end++) {
      if (bytes[end] == '\n') {
        int start = arrived.position();
        arrived.position(end + 1);
        boolean update =
            Arrays.equals(
                bytes, start, Math.min(end, start + UPDATE.length), UPDATE, 0, UPDATE.length);
        if (!update || fleet.wantsUpdate()) {
          receive(JsonDeliveries.decode(bytes, start, end - start));
        }
      }
    }
  }

  private void receive(@Nullable Delivery delivery) {
    if (delivery instanceof Delivery.Update update) {
      fleet.deliveries.updated(client, object(update.id()), update.pos().x(), update.pos().y());
    } else if (delivery instanceof Delivery.Enter enter) {
      objectsById.putIfAbsent(enter.id(), Integer.valueOf(enter.name()));
      fleet.deliveries.entered(
          own(ids.indexOf(enter.observer())), object(enter.id()), enter.pos().x(), enter.pos().y());
    } else if (delivery instanceof Delivery.Leave leave) {
      fleet.deliveries.left(own(ids.indexOf(leave.observer())), object(leave.id()));
    } else {
      answered(delivery);
    }
  }

  private int object(String id) {
    return requireNonNull(objectsById.get(id));
  }
}
