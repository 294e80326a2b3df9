package io.pims.server.session;

import io.pims.wire.Delivery;

/** Turns a delivery into the bytes of one wire format, framing included. */
@FunctionalInterface
public interface Encoding {
  byte[] encode(Delivery delivery);
}
