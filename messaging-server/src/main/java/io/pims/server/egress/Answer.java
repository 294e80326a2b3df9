package io.pims.server.egress;

import io.pims.fanout.Notice;
import io.pims.wire.Delivery;

/** A delivery of the server's own, in order among the engine's notices. */
record Answer(Delivery delivery) implements Notice {
  private static final int BYTES_PER_ID = 40;

  @Override
  public int bytes() {
    if (delivery instanceof Delivery.Registered registered) {
      return FIXED_BYTES + BYTES_PER_ID * registered.ids().size();
    }
    return delivery instanceof Delivery.Welcome welcome
        ? FIXED_BYTES + BYTES_PER_ID * welcome.objects().size()
        : FIXED_BYTES;
  }
}
