package io.pims.server.egress;

import io.pims.wire.Delivery;
import org.jspecify.annotations.Nullable;

/** A delivery that remembers its bytes, so that an update for many clients is encoded once. */
public final class Outgoing {
  private final Delivery delivery;
  private final int handle;
  private final int weight;

  /** Tells one update of an object from the next, in an {@link EncodingCache}. */
  long version;

  private @Nullable Encoded encoded;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Encoded(Encoding encoding, byte[] bytes, @Nullable Encoded next) {}

  Outgoing(Delivery delivery, int handle, int weight) {
    this.delivery = delivery;
    this.handle = handle;
    this.weight = weight;
  }

  /**
   * A small number for the object of an enter, an update or a leave. It is the same for every
   * client, and passes to another object only after this one's leaves.
   */
  public int handle() {
    return handle;
  }

  public Delivery delivery() {
    return delivery;
  }

  /** About what it takes in memory. */
  public int weight() {
    return weight;
  }

  /** On the egress thread. The array is shared: don't change it. */
  public byte[] bytes(Encoding encoding) {
    for (Encoded known = encoded; known != null; known = known.next()) {
      if (known.encoding().equals(encoding)) {
        return known.bytes();
      }
    }
    encoded = new Encoded(encoding, encoding.encode(this), encoded);
    return encoded.bytes();
  }
}
