package io.pims.lab.load;

import static java.util.Objects.requireNonNull;

import io.pims.idl.Batch;
import io.pims.idl.DeliveryKind;
import io.pims.idl.Entered;
import io.pims.idl.IdsHolder;
import io.pims.idl.Item;
import io.pims.idl.Service;
import io.pims.idl.Session;
import io.pims.idl.Updated;
import io.pims.lab.failure.FailureException;
import io.pims.wire.corba.IdlCommands;
import io.pims.wire.corba.IdlValues;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.UserException;

/** One client of a {@link CorbaFleet}. It makes one call at a time. */
final class CorbaLoadClient {
  private final int client;
  private final ScriptCommands commands;
  private final DeliveryObserver deliveries;
  private final int updatesPerSample;
  private final Map<String, Integer> objectsById;
  private @Nullable Session session;
  private List<String> ids = List.of();
  private int updates;

  /** All clients share {@code objectsById}. */
  CorbaLoadClient(
      int client,
      ScriptCommands commands,
      DeliveryObserver deliveries,
      int updatesPerSample,
      Map<String, Integer> objectsById) {
    this.client = client;
    this.commands = commands;
    this.deliveries = deliveries;
    this.updatesPerSample = updatesPerSample;
    this.objectsById = objectsById;
  }

  void register(Service service) throws UserException {
    session = service.connect(IdlCommands.greeting(commands.hello()), null).client;
    IdsHolder given = new IdsHolder();
    Batch reply = session.register_objects(IdlCommands.objects(commands.register(client)), given);
    ids = List.of(given.value);
    take(reply);
  }

  void move(int step) throws UserException {
    take(requireNonNull(session).move(IdlCommands.pums(commands.move(client, ids, step))));
  }

  void sync() throws UserException {
    take(requireNonNull(session).sync());
  }

  private void take(Batch reply) {
    int skipped = 0;
    for (Item item : reply.deliveries) {
      if (item.discriminator() == DeliveryKind.ON_UPDATE && ++updates % updatesPerSample != 0) {
        skipped++;
      } else {
        read(item);
      }
    }
    deliveries.skipped(skipped);
  }

  private void read(Item item) {
    switch (item.discriminator().value()) {
      case DeliveryKind._ON_UPDATE -> {
        Updated update = item.update();
        deliveries.updated(client, object(update.object_id), update.pos.x, update.pos.y);
      }
      case DeliveryKind._ON_ENTER -> {
        Entered enter = item.enter();
        int seen = Integer.parseInt(IdlValues.text(enter.name));
        objectsById.putIfAbsent(enter.object_id, seen);
        deliveries.entered(own(enter.observer), seen, enter.pos.x, enter.pos.y);
      }
      case DeliveryKind._ON_LEAVE ->
          deliveries.left(own(item.leave().observer), object(item.leave().object_id));
      case DeliveryKind._ON_ERROR ->
          throw new FailureException(
              "a server refused a move: " + IdlValues.text(item.error().message));
      default ->
          throw new FailureException(
              "a client that sends no events and follows nothing got " + item.discriminator());
    }
  }

  private int object(String id) {
    return requireNonNull(objectsById.get(id));
  }

  private int own(String id) {
    return commands.script().plan().firstObjectOf(client) + ids.indexOf(id);
  }
}
