package io.pims.wire.json;

import static io.pims.wire.json.JsonForm.message;
import static io.pims.wire.json.JsonType.INTEGER;
import static io.pims.wire.json.JsonType.SECRET;
import static io.pims.wire.json.JsonType.SMALL_INTEGER;
import static io.pims.wire.json.JsonType.TEXT;
import static io.pims.wire.json.JsonType.UTF8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Field;
import io.pims.wire.LeaveCode;
import io.pims.wire.Limits;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON form of each delivery, for both reading and writing. */
public final class JsonDeliveries {
  private static final JsonFactory FACTORY =
      JsonInput.strictFactory(StreamReadConstraints.DEFAULT_MAX_DEPTH);

  private static final List<JsonForm<? extends Delivery>> FORMS =
      List.of(
          message(
                  "welcome",
                  Delivery.Welcome.class,
                  m ->
                      new Delivery.Welcome(
                          m.req(),
                          m.or("version", 0),
                          m.required("server"),
                          m.required("resume"),
                          m.required("objects")))
              .with("req", INTEGER, Delivery::req)
              .with("version", SMALL_INTEGER, Delivery.Welcome::version)
              .with("server", TEXT, Delivery.Welcome::server)
              .with("resume", SECRET, Delivery.Welcome::resume)
              .with("objects", TEXT.list(), Delivery.Welcome::objects),
          message(
                  "registered",
                  Delivery.Registered.class,
                  m -> new Delivery.Registered(m.req(), m.required("ids")))
              .with("req", INTEGER, Delivery::req)
              .with("ids", TEXT.list(), Delivery.Registered::ids),
          message("ok", Delivery.Ok.class, m -> new Delivery.Ok(m.req()))
              .with("req", INTEGER, Delivery::req),
          message("enter", Delivery.Enter.class, JsonDeliveries::enter)
              .with("observer", TEXT, Delivery.Enter::observer)
              .with("id", TEXT, Delivery.Enter::id)
              .with(Field.NAME, Delivery.Enter::name)
              .with(Field.POS, Delivery.Enter::pos)
              .with(Field.TYPE, enter -> enter.type().isEmpty() ? null : enter.type())
              .with(Field.STATE, enter -> enter.state().size() == 0 ? null : enter.state())
              .with(Field.HEADING, Delivery.Enter::heading),
          message(
                  "update",
                  Delivery.Update.class,
                  m ->
                      new Delivery.Update(
                          m.required("id"),
                          m.required("pos"),
                          m.get(Field.STATE),
                          m.get(Field.HEADING)))
              .with("id", TEXT, Delivery.Update::id)
              .with(Field.POS, Delivery.Update::pos)
              .with(Field.STATE, Delivery.Update::state)
              .with(Field.HEADING, Delivery.Update::heading),
          message(
                  "leave",
                  Delivery.Leave.class,
                  m ->
                      new Delivery.Leave(
                          m.required("observer"),
                          m.required("id"),
                          m.or("reason", LeaveCode.RANGE)))
              .with("observer", TEXT, Delivery.Leave::observer)
              .with("id", TEXT, Delivery.Leave::id)
              .with(
                  "reason",
                  JsonType.word(LeaveCode.class, LeaveCode.RANGE),
                  Delivery.Leave::reason),
          message(
                  "event",
                  Delivery.Event.class,
                  m ->
                      new Delivery.Event(
                          m.required("observer"),
                          m.required("from"),
                          m.required("kind"),
                          m.or("data", Payload.EMPTY)))
              .with("observer", TEXT, Delivery.Event::observer)
              .with("from", TEXT, Delivery.Event::from)
              .with("kind", TEXT, Delivery.Event::kind)
              .with("data", UTF8, Delivery.Event::data),
          message(
                  "redirect",
                  Delivery.Redirect.class,
                  m ->
                      new Delivery.Redirect(
                          m.required("server"), m.required("host"), m.<Integer>required("port")))
              .with("server", TEXT, Delivery.Redirect::server)
              .with("host", TEXT, Delivery.Redirect::host)
              .with("port", SMALL_INTEGER, Delivery.Redirect::port),
          message(
                  "error",
                  Delivery.Error.class,
                  m ->
                      new Delivery.Error(
                          m.req(), m.or("code", ErrorCode.INVALID), m.or("message", "")))
              .with("req", INTEGER, Delivery::req)
              .with("code", JsonType.word(ErrorCode.class, ErrorCode.INVALID), Delivery.Error::code)
              .with("message", TEXT, Delivery.Error::message));

  private static final Map<String, JsonForm<? extends Delivery>> BY_OP =
      FORMS.stream().collect(toMap(JsonForm::op, form -> form));
  private static final Map<Class<?>, JsonForm<? extends Delivery>> BY_TYPE =
      FORMS.stream().collect(toMap(JsonForm::type, form -> form));

  private JsonDeliveries() {}

  /** One message, with no line end. */
  public static byte[] encode(Delivery delivery) {
    return requireNonNull(BY_TYPE.get(delivery.getClass())).toBytes(delivery);
  }

  /**
   * Passes over members that a later server may add, and returns null for an unknown op.
   *
   * @throws IOException if the bytes are not a message of this protocol
   */
  public static @Nullable Delivery decode(byte[] bytes, int offset, int length) throws IOException {
    try (JsonInput in =
        new JsonInput(FACTORY.createParser(bytes, offset, length), Limits.DEFAULT)) {
      JsonForm<? extends Delivery> form =
          BY_OP.get(in.beginMessage(FACTORY, bytes, offset, length));
      Delivery delivery = form == null ? null : form.read(in, true);
      in.finish();
      return delivery;
    } catch (Refusal refusal) {
      throw new IOException(refusal.getMessage(), refusal);
    }
  }

  private static Delivery.Enter enter(JsonForm.Members m) throws Refusal {
    return new Delivery.Enter(
        m.required("observer"),
        m.required("id"),
        m.or("name", ""),
        m.or("type", ""),
        m.required("pos"),
        m.or("state", Payload.EMPTY),
        m.get(Field.HEADING));
  }
}
