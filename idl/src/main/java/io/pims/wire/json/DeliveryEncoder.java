package io.pims.wire.json;

import io.pims.wire.Delivery;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Writes a server's messages as JSON. */
public final class DeliveryEncoder {
  private DeliveryEncoder() {}

  /** One message, with no line end. */
  public static byte[] toBytes(Delivery delivery) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(192);
    try {
      encode(delivery, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException("writing to memory failed", e);
    }
    return bytes.toByteArray();
  }

  private static void encode(Delivery delivery, OutputStream stream) throws IOException {
    try (JsonOutput out = new JsonOutput(stream)) {
      if (delivery instanceof Delivery.Update update) {
        out.op("update", null);
        out.string("id", update.id());
        out.triple("pos", update.pos());
        out.payload("state", update.state());
        out.triple("heading", update.heading());
      } else if (delivery instanceof Delivery.Enter enter) {
        out.op("enter", null);
        out.string("observer", enter.observer());
        out.string("id", enter.id());
        out.string("name", enter.name());
        out.triple("pos", enter.pos());
        out.label("type", enter.type());
        out.payload("state", enter.state().size() == 0 ? null : enter.state());
        out.triple("heading", enter.heading());
      } else if (delivery instanceof Delivery.Leave leave) {
        out.op("leave", null);
        out.string("observer", leave.observer());
        out.string("id", leave.id());
        out.string("reason", Spelling.REASONS.word(leave.reason()));
      } else if (delivery instanceof Delivery.Event event) {
        out.op("event", null);
        out.string("observer", event.observer());
        out.string("from", event.from());
        out.string("kind", event.kind());
        out.payload("data", event.data());
      } else if (delivery instanceof Delivery.Ok ok) {
        out.op("ok", ok.req());
      } else if (delivery instanceof Delivery.Registered registered) {
        out.op("registered", registered.req());
        out.strings("ids", registered.ids());
      } else if (delivery instanceof Delivery.Welcome welcome) {
        out.op("welcome", welcome.req());
        out.number("version", (double) welcome.version());
        out.string("server", welcome.server());
        out.string("resume", welcome.resume());
        out.strings("objects", welcome.objects());
      } else if (delivery instanceof Delivery.Redirect redirect) {
        out.op("redirect", null);
        out.string("server", redirect.server());
        out.string("host", redirect.host());
        out.number("port", (double) redirect.port());
      } else if (delivery instanceof Delivery.Error error) {
        out.op("error", error.req());
        out.string("code", Spelling.CODES.word(error.code()));
        out.string("message", error.message());
      } else {
        throw new AssertionError("no JSON form for " + delivery);
      }
    }
  }
}
