package io.pims.server.session;

/** Turns a delivery into the bytes of one wire format, framing included. */
@FunctionalInterface
public interface Encoding {
  byte[] encode(Outgoing message);
}
