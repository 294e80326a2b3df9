package io.pims.server.egress;

/**
 * Turns a delivery into the bytes of one wire format, framing included. Encoded bytes are kept for
 * each instance, so a format must have only one.
 */
@FunctionalInterface
public interface Encoding {
  byte[] encode(Outgoing message);
}
