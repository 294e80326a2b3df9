package io.pims.wire.binary;

import static java.util.Objects.requireNonNullElse;

import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.LeaveReason;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a server sends on one connection, and keeps the ids that its handles stand for. Types,
 * codes and trailing fields of a later version are passed over. For one thread at a time.
 */
public final class DeliveryFrameDecoder {
  private static final class Seen {
    final String id;
    int observers;

    Seen(String id) {
      this.id = id;
    }
  }

  private final Map<Long, Seen> seenByHandle = new HashMap<>();

  /** Null for an unknown type, or news of an object that is not in view. */
  public @Nullable Delivery decode(FrameReader in) throws Refusal {
    return switch (in.u8()) {
      case FrameType.UPDATE -> update(in);
      case FrameType.ENTER -> enter(in);
      case FrameType.LEAVE -> leave(in);
      case FrameType.EVENT -> new Delivery.Event(in.text(), in.text(), in.text(), in.payload());
      case FrameType.OK -> new Delivery.Ok(in.req());
      case FrameType.REGISTERED -> new Delivery.Registered(in.req(), in.texts(in.length()));
      case FrameType.WELCOME ->
          new Delivery.Welcome(in.req(), in.u8(), in.text(), in.text(), in.texts(in.length()));
      case FrameType.ERROR ->
          new Delivery.Error(in.req(), in.codeOr(ErrorCode.INVALID, Layout.ERRORS), in.text());
      case FrameType.REDIRECT -> new Delivery.Redirect(in.text(), in.text(), (int) in.varint());
      default -> null;
    };
  }

  private @Nullable Delivery update(FrameReader in) throws Refusal {
    Seen seen = seenByHandle.get(in.varint());
    return seen == null ? null : situation(seen.id, in);
  }

  private Delivery enter(FrameReader in) throws Refusal {
    long handle = in.varint();
    String observer = in.text();
    String id = in.text();
    String name = in.text();
    String type = in.text();
    Delivery.Update now = situation(id, in);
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

  private @Nullable Delivery leave(FrameReader in) throws Refusal {
    long handle = in.varint();
    Seen seen = seenByHandle.get(handle);
    if (seen == null) {
      return null;
    }
    if (--seen.observers == 0) {
      seenByHandle.remove(handle);
    }
    return new Delivery.Leave(in.text(), seen.id, in.codeOr(LeaveReason.RANGE, Layout.REASONS));
  }

  private static Delivery.Update situation(String id, FrameReader in) throws Refusal {
    int form = in.u8();
    return new Delivery.Update(
        id,
        in.vector(form),
        (form & Layout.STATE_FOLLOWS) == 0 ? null : in.payload(),
        (form & Layout.HEADING_FOLLOWS) == 0 ? null : in.vector());
  }
}
