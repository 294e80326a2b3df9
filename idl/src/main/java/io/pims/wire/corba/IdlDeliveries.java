package io.pims.wire.corba;

import static io.pims.wire.corba.IdlValues.optional;
import static io.pims.wire.corba.IdlValues.orNull;
import static io.pims.wire.corba.IdlValues.text;
import static io.pims.wire.corba.IdlValues.triple;
import static io.pims.wire.corba.IdlValues.vector;

import io.pims.idl.DeliveryKind;
import io.pims.idl.Entered;
import io.pims.idl.ErrorKind;
import io.pims.idl.Fault;
import io.pims.idl.Heard;
import io.pims.idl.Item;
import io.pims.idl.LeaveCause;
import io.pims.idl.Left;
import io.pims.idl.Redirected;
import io.pims.idl.Updated;
import io.pims.wire.Delivery;
import io.pims.wire.Payload;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Deliveries as the items of a batch, and back. Answers are not items: their calls return them. */
public final class IdlDeliveries {
  private static final int VECTOR_BYTES = 3 * Double.BYTES;
  private static final int PADDING_BYTES = 4;

  private IdlDeliveries() {}

  public static Item item(Delivery delivery) {
    Item item = new Item();
    if (delivery instanceof Delivery.Update update) {
      item.update(
          new Updated(
              update.id(),
              vector(update.pos()),
              optional(update.state()),
              optional(update.heading())));
    } else if (delivery instanceof Delivery.Enter enter) {
      item.enter(
          new Entered(
              enter.observer(),
              enter.id(),
              text(enter.name()),
              text(enter.type()),
              vector(enter.pos()),
              enter.state().toBytes(),
              optional(enter.heading())));
    } else if (delivery instanceof Delivery.Leave leave) {
      item.leave(
          new Left(
              leave.observer(),
              leave.id(),
              LeaveCause.from_int(IdlValues.LEAVE_CAUSES.indexOf(leave.reason()))));
    } else if (delivery instanceof Delivery.Event event) {
      item.event(
          new Heard(event.observer(), event.from(), text(event.kind()), event.data().toBytes()));
    } else if (delivery instanceof Delivery.Redirect to) {
      item.redirect(new Redirected(text(to.server()), to.host(), to.port()));
    } else if (delivery instanceof Delivery.Error error) {
      item.error(fault(error));
    } else {
      throw new IllegalArgumentException(delivery + " is an answer");
    }
    return item;
  }

  public static Delivery delivery(Item item) {
    return switch (item.discriminator().value()) {
      case DeliveryKind._ON_UPDATE -> update(item.update());
      case DeliveryKind._ON_ENTER -> enter(item.enter());
      case DeliveryKind._ON_LEAVE -> leave(item.leave());
      case DeliveryKind._ON_EVENT -> event(item.event());
      case DeliveryKind._ON_REDIRECT -> redirect(item.redirect());
      default -> error(null, item.error());
    };
  }

  /** The bytes that an update takes in a batch, give or take 8 for the padding. */
  public static int sizeOf(Delivery.Update update) {
    int state = update.state() == null ? 0 : Integer.BYTES + update.state().size();
    int heading = update.heading() == null ? 0 : VECTOR_BYTES + PADDING_BYTES;
    return 4 * Integer.BYTES
        + update.id().length()
        + 1
        + PADDING_BYTES
        + VECTOR_BYTES
        + state
        + heading;
  }

  public static Fault fault(Delivery.Error error) {
    return new Fault(
        ErrorKind.from_int(IdlValues.ERROR_KINDS.indexOf(error.code())), text(error.message()));
  }

  public static Delivery.Error error(@Nullable BigInteger req, Fault fault) {
    return new Delivery.Error(
        req, IdlValues.ERROR_KINDS.get(fault.code.value()), text(fault.message));
  }

  private static Delivery update(Updated update) {
    return new Delivery.Update(
        update.object_id, triple(update.pos), orNull(update.state), orNull(update.heading));
  }

  private static Delivery enter(Entered enter) {
    return new Delivery.Enter(
        enter.observer,
        enter.object_id,
        text(enter.name),
        text(enter.type),
        triple(enter.pos),
        Payload.of(enter.state),
        orNull(enter.heading));
  }

  private static Delivery leave(Left leave) {
    return new Delivery.Leave(
        leave.observer, leave.object_id, IdlValues.LEAVE_CAUSES.get(leave.reason.value()));
  }

  private static Delivery redirect(Redirected to) {
    return new Delivery.Redirect(text(to.server), to.host, to.base_port);
  }

  private static Delivery event(Heard event) {
    return new Delivery.Event(
        event.observer, event.sender, text(event.kind), Payload.of(event.data));
  }
}
