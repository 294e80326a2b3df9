package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.wire.Delivery;
import org.jspecify.annotations.Nullable;

/** A delivery that remembers its bytes, so that an update for many clients is encoded once. */
public final class Outgoing {
  private static final int FIXED_BYTES = 160;
  private static final int BYTES_PER_ID = 40;

  private final Delivery delivery;
  private final int handle;

  /** Of an update in the {@link UpdateCache}. */
  long version;

  private @Nullable Encoded encoded;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Encoded(Encoding encoding, byte[] bytes, @Nullable Encoded next) {}

  Outgoing(Delivery delivery) {
    this(delivery, 0);
  }

  /** For an enter, an update or a leave. */
  Outgoing(Delivery delivery, Body seen) {
    this(delivery, seen.index());
  }

  private Outgoing(Delivery delivery, int handle) {
    this.delivery = delivery;
    this.handle = handle;
  }

  /**
   * A small number for the object of an enter, an update or a leave. It is the same for every
   * client, and passes to another object only after this one has left every view.
   */
  public int handle() {
    return handle;
  }

  public Delivery delivery() {
    return delivery;
  }

  /** On the engine's thread. The array is shared: don't change it. */
  public byte[] bytes(Encoding encoding) {

    for (Encoded known = encoded; known != null; known = known.next()) {
      if (known.encoding().equals(encoding)) {
        return known.bytes();
      }
    }
    encoded = new Encoded(encoding, encoding.encode(this), encoded);
    return encoded.bytes();
  }

  /** About what it takes in memory or on a wire, for the limits on undelivered data. */
  public int weight() {
    if (delivery instanceof Delivery.Update update) {
      return FIXED_BYTES + (update.state() == null ? 0 : update.state().size());
    } else if (delivery instanceof Delivery.Enter enter) {
      return FIXED_BYTES + enter.name().length() + enter.type().length() + enter.state().size();
    } else if (delivery instanceof Delivery.Event event) {
      return FIXED_BYTES + event.kind().length() + event.data().size();
    } else if (delivery instanceof Delivery.Registered registered) {
      return FIXED_BYTES + BYTES_PER_ID * registered.ids().size();
    } else if (delivery instanceof Delivery.Welcome welcome) {
      return FIXED_BYTES + BYTES_PER_ID * welcome.objects().size();
    }
    return FIXED_BYTES;
  }
}
