package io.pims.wire.binary;

import io.pims.wire.Delivery;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import org.jspecify.annotations.Nullable;

/** Writes a server's messages as frames. They depend on no connection, so many can share one. */
public final class DeliveryFrameEncoder {
  private DeliveryFrameEncoder() {}

  /** {@code handle} stands for the seen object in an enter, an update or a leave. */
  public static byte[] encode(Delivery delivery, int handle) {
    return body(delivery, handle).toFrame();
  }

  private static FrameWriter body(Delivery delivery, int handle) {
    if (delivery instanceof Delivery.Update update) {
      FrameWriter out = FrameWriter.frame(FrameType.UPDATE).varint(handle);
      return situation(out, update.pos(), update.state(), update.heading());
    } else if (delivery instanceof Delivery.Enter enter) {
      FrameWriter out = FrameWriter.frame(FrameType.ENTER).varint(handle).text(enter.observer());
      out.text(enter.id()).text(enter.name()).text(enter.type());
      Payload state = enter.state().size() == 0 ? null : enter.state();
      return situation(out, enter.pos(), state, enter.heading());
    } else if (delivery instanceof Delivery.Leave leave) {
      FrameWriter out = FrameWriter.frame(FrameType.LEAVE).varint(handle).text(leave.observer());
      return out.code(Layout.REASONS, leave.reason());
    } else if (delivery instanceof Delivery.Event event) {
      FrameWriter out = FrameWriter.frame(FrameType.EVENT).text(event.observer());
      return out.text(event.from()).text(event.kind()).payload(event.data());
    } else if (delivery instanceof Delivery.Ok ok) {
      return FrameWriter.frame(FrameType.OK).req(ok.req());
    } else if (delivery instanceof Delivery.Registered registered) {
      return FrameWriter.frame(FrameType.REGISTERED).req(registered.req()).texts(registered.ids());
    } else if (delivery instanceof Delivery.Welcome welcome) {
      FrameWriter out = FrameWriter.frame(FrameType.WELCOME).req(welcome.req());
      return out.u8(welcome.version())
          .text(welcome.server())
          .text(welcome.resume())
          .texts(welcome.objects());
    } else if (delivery instanceof Delivery.Redirect to) {
      FrameWriter out = FrameWriter.frame(FrameType.REDIRECT).text(to.server());
      return out.text(to.host()).varint(to.port());
    } else if (delivery instanceof Delivery.Error error) {
      FrameWriter out = FrameWriter.frame(FrameType.ERROR).req(error.req());
      return out.code(Layout.ERRORS, error.code()).text(error.message());
    }
    throw new AssertionError("no frame for " + delivery);
  }

  private static FrameWriter situation(
      FrameWriter out, Triple pos, @Nullable Payload state, @Nullable Triple heading) {
    out.vector(
        pos,
        Layout.flagIfGiven(state, Layout.STATE_FOLLOWS)
            | Layout.flagIfGiven(heading, Layout.HEADING_FOLLOWS));
    if (state != null) {
      out.payload(state);
    }
    return heading == null ? out : out.vector(heading);
  }
}
