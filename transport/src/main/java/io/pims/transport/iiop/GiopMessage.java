package io.pims.transport.iiop;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One GIOP message, with a cursor for the fields of its header that never leaves its bytes. */
final class GiopMessage {
  static final int HEADER_BYTES = 12;

  static final int REQUEST = 0;
  static final int REPLY = 1;
  static final int CANCEL_REQUEST = 2;
  static final int LOCATE_REQUEST = 3;
  static final int CLOSE_CONNECTION = 5;
  static final int FRAGMENT = 7;

  private static final int MINOR_AT = 5;
  private static final int FLAGS_AT = 6;
  private static final int TYPE_AT = 7;
  private static final int SIZE_AT = 8;
  private static final int LITTLE_ENDIAN = 1;
  private static final int MORE_FRAGMENTS = 2;
  private static final ByteBuffer MAGIC = ByteBuffer.wrap("GIOP\1".getBytes(US_ASCII));

  private final ByteBuffer bytes;

  /** {@code bytes} start with a header, and may be no more than that. */
  GiopMessage(byte[] bytes) throws ProtocolException {
    this.bytes = ByteBuffer.wrap(bytes).position(HEADER_BYTES);
    if (!this.bytes.slice(0, MAGIC.capacity()).equals(MAGIC) || minor() > 2) {
      throw new ProtocolException("not GIOP 1.0 to 1.2");
    }
    this.bytes.order(
        (bytes[FLAGS_AT] & LITTLE_ENDIAN) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  /** Fragments joined into one message. */
  static GiopMessage joined(byte[] bytes) throws ProtocolException {
    bytes[FLAGS_AT] &= (byte) ~MORE_FRAGMENTS;
    GiopMessage whole = new GiopMessage(bytes);
    whole.bytes.putInt(SIZE_AT, bytes.length - HEADER_BYTES);
    return whole;
  }

  int minor() {
    return bytes.get(MINOR_AT) & 0xff;
  }

  int type() {
    return bytes.get(TYPE_AT);
  }

  boolean hasMoreFragments() {
    return (bytes.get(FLAGS_AT) & MORE_FRAGMENTS) != 0;
  }

  long claimedBodyBytes() {
    return Integer.toUnsignedLong(bytes.getInt(SIZE_AT));
  }

  /** The whole message, header included. */
  ByteBuffer bytes() {
    return bytes.slice(0, bytes.capacity());
  }

  int nextOctet() throws ProtocolException {
    return next(1, 1).get();
  }

  int nextShort() throws ProtocolException {
    return next(Short.BYTES, Short.BYTES).getShort();
  }

  int nextInt() throws ProtocolException {
    return nextIntField().getInt();
  }

  /** A writable view of the next int. */
  ByteBuffer nextIntField() throws ProtocolException {
    return next(Integer.BYTES, Integer.BYTES);
  }

  /** A view of a string or a sequence of octets. */
  ByteBuffer nextOctets() throws ProtocolException {
    return next(1, nextInt());
  }

  private ByteBuffer next(int alignment, int length) throws ProtocolException {
    int start = bytes.position() + Math.floorMod(-bytes.position(), alignment);
    if (length < 0 || length > bytes.capacity() - start) {
      throw new ProtocolException("a field runs past the end of its message");
    }
    bytes.position(start + length);
    return bytes.slice(start, length).order(bytes.order());
  }
}
