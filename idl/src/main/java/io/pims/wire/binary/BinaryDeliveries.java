package io.pims.wire.binary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.LeaveCode;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The frame of each delivery, for both reading and writing. Writing depends on no connection, so
 * many can share a frame. An instance reads one connection, on one thread at a time, and keeps the
 * ids that its handles stand for.
 */
public final class BinaryDeliveries {
  // In the spare bits of the position's form, in an enter or an update.
  private static final int STATE_FOLLOWS = 0x40;
  private static final int HEADING_FOLLOWS = 0x80;

  private interface BodyReader<D> {
    @Nullable D read(BinaryDeliveries codec, FrameReader in) throws Refusal;
  }

  private interface BodyWriter<D> {
    void write(D delivery, int handle, FrameWriter out);
  }

  /** A frame is its type's code and then this body. */
  private record Form<D extends Delivery>(
      int code, Class<D> type, BodyReader<D> reader, BodyWriter<D> writer) {
    byte[] toFrame(Delivery delivery, int handle) {
      FrameWriter out = FrameWriter.frame(code);
      writer.write(type.cast(delivery), handle, out);
      return out.toFrame();
    }
  }

  private static final List<Form<?>> FORMS =
      List.of(
          new Form<>(
              0x11,
              Delivery.Welcome.class,
              (codec, in) ->
                  new Delivery.Welcome(in.req(), in.u8(), in.text(), in.text(), in.texts()),
              (d, handle, out) ->
                  out.req(d.req())
                      .u8(d.version())
                      .text(d.server())
                      .text(d.resume())
                      .texts(d.objects())),
          new Form<>(
              0x12,
              Delivery.Registered.class,
              (codec, in) -> new Delivery.Registered(in.req(), in.texts()),
              (d, handle, out) -> out.req(d.req()).texts(d.ids())),
          new Form<>(
              0x13,
              Delivery.Ok.class,
              (codec, in) -> new Delivery.Ok(in.req()),
              (d, handle, out) -> out.req(d.req())),
          new Form<>(
              FrameType.ENTER,
              Delivery.Enter.class,
              BinaryDeliveries::readEnter,
              (d, handle, out) -> {
                out.varint(handle).text(d.observer()).text(d.id()).text(d.name()).text(d.type());
                writeSituation(out, d.pos(), d.state().size() == 0 ? null : d.state(), d.heading());
              }),
          new Form<>(
              FrameType.UPDATE,
              Delivery.Update.class,
              (codec, in) -> {
                Seen seen = codec.seenByHandle.get(in.varint());
                return seen == null ? null : readSituation(seen.id, in);
              },
              (d, handle, out) ->
                  writeSituation(out.varint(handle), d.pos(), d.state(), d.heading())),
          new Form<>(
              FrameType.LEAVE,
              Delivery.Leave.class,
              BinaryDeliveries::readLeave,
              (d, handle, out) ->
                  out.varint(handle).text(d.observer()).code(BinaryCodes.REASONS, d.reason())),
          new Form<>(
              0x17,
              Delivery.Event.class,
              (codec, in) -> new Delivery.Event(in.text(), in.text(), in.text(), in.payload()),
              (d, handle, out) ->
                  out.text(d.observer()).text(d.from()).text(d.kind()).payload(d.data())),
          new Form<>(
              0x18,
              Delivery.Error.class,
              (codec, in) ->
                  new Delivery.Error(
                      in.req(), in.codeOr(ErrorCode.INVALID, BinaryCodes.ERRORS), in.text()),
              (d, handle, out) ->
                  out.req(d.req()).code(BinaryCodes.ERRORS, d.code()).text(d.message())),
          new Form<>(
              0x19,
              Delivery.Redirect.class,
              (codec, in) -> new Delivery.Redirect(in.text(), in.text(), (int) in.varint()),
              (d, handle, out) -> out.text(d.server()).text(d.host()).varint(d.port())));

  private static final Map<Integer, Form<?>> BY_CODE =
      FORMS.stream().collect(toMap(Form::code, form -> form));
  private static final Map<Class<?>, Form<?>> BY_TYPE =
      FORMS.stream().collect(toMap(Form::type, form -> form));

  private static final class Seen {
    final String id;
    int observers;

    Seen(String id) {
      this.id = id;
    }
  }

  private final Map<Long, Seen> seenByHandle = new HashMap<>();

  /** {@code handle} stands for the seen object in an enter, an update or a leave. */
  public static byte[] encode(Delivery delivery, int handle) {
    return requireNonNull(BY_TYPE.get(delivery.getClass())).toFrame(delivery, handle);
  }

  /**
   * Null for an unknown type, or for news of an object that is not in view. Codes and trailing
   * fields of a later version are passed over.
   */
  public @Nullable Delivery decode(FrameReader in) throws Refusal {
    Form<?> form = BY_CODE.get(in.u8());
    return form == null ? null : form.reader.read(this, in);
  }

  private Delivery.Enter readEnter(FrameReader in) throws Refusal {
    long handle = in.varint();
    String observer = in.text();
    String id = in.text();
    String name = in.text();
    String type = in.text();
    Delivery.Update now = readSituation(id, in);
    Seen seen = seenByHandle.get(handle);
    // An observer that is handed over gets no leaves, so a handle may be reused unannounced.
    if (seen == null || !seen.id.equals(id)) {
      seen = new Seen(id);
      seenByHandle.put(handle, seen);
    }
    seen.observers++;
    Payload state = requireNonNullElse(now.state(), Payload.EMPTY);
    return new Delivery.Enter(observer, id, name, type, now.pos(), state, now.heading());
  }

  private Delivery.@Nullable Leave readLeave(FrameReader in) throws Refusal {
    long handle = in.varint();
    Seen seen = seenByHandle.get(handle);
    if (seen == null) {
      return null;
    }
    if (--seen.observers == 0) {
      seenByHandle.remove(handle);
    }
    return new Delivery.Leave(in.text(), seen.id, in.codeOr(LeaveCode.RANGE, BinaryCodes.REASONS));
  }

  private static Delivery.Update readSituation(String id, FrameReader in) throws Refusal {
    int form = in.u8();
    return new Delivery.Update(
        id,
        in.vector(form),
        (form & STATE_FOLLOWS) == 0 ? null : in.payload(),
        (form & HEADING_FOLLOWS) == 0 ? null : in.vector());
  }

  private static void writeSituation(
      FrameWriter out, Triple pos, @Nullable Payload state, @Nullable Triple heading) {
    out.vector(
        pos,
        BinaryCodes.flagIfGiven(state, STATE_FOLLOWS)
            | BinaryCodes.flagIfGiven(heading, HEADING_FOLLOWS));
    if (state != null) {
      out.payload(state);
    }
    if (heading != null) {
      out.vector(heading);
    }
  }
}
