package io.pims.wire.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.wire.Payload;
import io.pims.wire.Triple;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the protocol's values into a growing array, as the body of a frame or bare. */
public final class FrameWriter {
  /** Below this many, thousandths take no more room than a float. */
  private static final double SHORT_THOUSANDTHS = 1 << 27;

  /** Below this many, thousandths take less room than a double. */
  private static final double LONG_THOUSANDTHS = 1L << 48;

  private byte[] bytes = new byte[48];
  private int size;

  /** Starts a frame's body. */
  public static FrameWriter frame(int type) {
    return new FrameWriter().u8(type);
  }

  public int size() {
    return size;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  /** The bytes written, prefixed with their length. */
  public byte[] toFrame() {
    int header = (38 - Integer.numberOfLeadingZeros(size | 1)) / 7;
    byte[] frame = new byte[header + size];
    for (int i = 0; i < header; i++) {
      frame[i] = (byte) (((size >>> (7 * i)) & 0x7f) | (i + 1 < header ? 0x80 : 0));
    }
    System.arraycopy(bytes, 0, frame, header, size);
    return frame;
  }

  public FrameWriter u8(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
    return this;
  }

  public FrameWriter u32(int value) {
    return littleEndian(value, Integer.BYTES);
  }

  /** Writes a value of 0 or more. */
  public FrameWriter varint(long value) {
    long rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      u8((int) rest | 0x80);
    }
    return u8((int) rest);
  }

  /** Writes the bytes with no length before them. */
  public FrameWriter raw(byte[] more) {
    reserve(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
    return this;
  }

  FrameWriter req(@Nullable BigInteger req) {
    return varint(req == null ? 0 : req.longValueExact());
  }

  FrameWriter f64(double value) {
    return littleEndian(Double.doubleToLongBits(value), Double.BYTES);
  }

  FrameWriter bool(boolean value) {
    return u8(value ? 1 : 0);
  }

  <T> FrameWriter code(List<T> codes, T value) {
    return u8(codes.indexOf(value));
  }

  FrameWriter text(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    return varint(utf8.length).raw(utf8);
  }

  FrameWriter texts(List<String> texts) {
    varint(texts.size());
    texts.forEach(this::text);
    return this;
  }

  FrameWriter payload(Payload payload) {
    return varint(payload.size()).raw(payload.toBytes());
  }

  FrameWriter vector(Triple vector) {
    return vector(vector, 0);
  }

  /** {@code flags} go in the two spare bits of the form. */
  FrameWriter vector(Triple vector, int flags) {
    int x = formOf(vector.x());
    int y = formOf(vector.y());
    int z = formOf(vector.z());
    return u8(x | y << 2 | z << 4 | flags)
        .axis(x, vector.x())
        .axis(y, vector.y())
        .axis(z, vector.z());
  }

  /** The shortest form that gives back every bit. */
  private static int formOf(double value) {
    if (value == 0) {
      return BinaryCodes.ZERO;
    }
    double thousandths = Math.abs(Math.rint(value * 1000));
    boolean decimal = thousandths / 1000 == Math.abs(value);
    if (decimal && thousandths < SHORT_THOUSANDTHS) {
      return BinaryCodes.THOUSANDTHS;
    }
    if ((float) value == value) {
      return BinaryCodes.FLOAT;
    }
    return decimal && thousandths < LONG_THOUSANDTHS ? BinaryCodes.THOUSANDTHS : BinaryCodes.DOUBLE;
  }

  private FrameWriter axis(int form, double value) {
    return switch (form) {
      case BinaryCodes.ZERO -> this;
      case BinaryCodes.THOUSANDTHS -> {
        long thousandths = (long) Math.rint(value * 1000);
        yield varint((thousandths << 1) ^ (thousandths >> 63));
      }
      case BinaryCodes.FLOAT -> u32(Float.floatToIntBits((float) value));
      default -> f64(value);
    };
  }

  private FrameWriter littleEndian(long value, int count) {
    reserve(count);
    for (int i = 0; i < count; i++) {
      bytes[size++] = (byte) (value >>> (8 * i));
    }
    return this;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
    }
  }
}
