package io.pims.wire.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Utf8;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the protocol's values from a stretch of a big-endian buffer, which it leaves as it is.
 * Every length and count is checked against the bytes that are there before anything is allocated.
 */
public final class FrameReader {
  private static final int LONGEST_HEADER = 5;
  private static final int VARINT_BITS = 63;

  private final ByteBuffer buffer;
  private final int end;
  private int at;

  private FrameReader(ByteBuffer buffer, int start, int end) {
    this.buffer = buffer;
    this.at = start;
    this.end = end;
  }

  public static FrameReader of(byte[] bytes, int length) {
    return new FrameReader(ByteBuffer.wrap(bytes), 0, length);
  }

  /**
   * Takes the next frame's body off a stream, passing over empty frames; null until all of it has
   * come. After a refusal the stream can't be followed any further.
   */
  public static @Nullable FrameReader next(ByteBuffer stream, int mostBytes) throws Refusal {
    while (stream.hasRemaining() && stream.get(stream.position()) == 0) {
      stream.get();
    }
    int start = stream.position();
    long length = 0;
    for (int i = 0; start + i < stream.limit(); i++) {
      byte next = stream.get(start + i);
      length |= (long) (next & 0x7f) << (7 * i);
      if (length > mostBytes || (next < 0 && i + 1 == LONGEST_HEADER)) {
        throw new Refusal(Limit.MESSAGE_BYTES, "a frame must be at most " + mostBytes + " bytes");
      }
      if (next >= 0) {
        int body = start + i + 1;
        if (length > stream.limit() - body) {
          return null;
        }
        stream.position(body + (int) length);
        return new FrameReader(stream, body, stream.position());
      }
    }
    return null;
  }

  public int remaining() {
    return end - at;
  }

  /** The next byte, without taking it; -1 at the end. */
  public int peek() {
    return at == end ? -1 : buffer.get(at) & 0xff;
  }

  /** The body of a frame that lies inside this one. */
  public FrameReader frame() throws Refusal {
    int start = take(length());
    return new FrameReader(buffer, start, at);
  }

  public int u8() throws Refusal {
    return buffer.get(take(1)) & 0xff;
  }

  public int u32() throws Refusal {
    return Integer.reverseBytes(buffer.getInt(take(Integer.BYTES)));
  }

  public long varint() throws Refusal {
    long value = 0;
    for (int shift = 0; shift < VARINT_BITS; shift += 7) {
      int next = u8();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw malformed("a varint must be at most 9 bytes");
  }

  public byte[] raw(int count) throws Refusal {
    int start = take(count);
    byte[] bytes = new byte[count];
    buffer.get(start, bytes);
    return bytes;
  }

  /** A number of bytes, or of entries that take a byte or more each. */
  int length() throws Refusal {
    long length = varint();
    if (length > remaining()) {
      throw malformed("a count of %d has only %d bytes after it".formatted(length, remaining()));
    }
    return (int) length;
  }

  @Nullable BigInteger req() throws Refusal {
    long req = varint();
    return req == 0 ? null : BigInteger.valueOf(req);
  }

  double f64() throws Refusal {
    return Double.longBitsToDouble(Long.reverseBytes(buffer.getLong(take(Double.BYTES))));
  }

  boolean bool() throws Refusal {
    return code("a boolean", List.of(false, true));
  }

  <T> T code(String what, List<T> codes) throws Refusal {
    int code = u8();
    if (code >= codes.size()) {
      throw Refusal.invalid(
          "%s must be from 0 to %d, got %d".formatted(what, codes.size() - 1, code));
    }
    return codes.get(code);
  }

  /** Reads a code, or returns {@code unknown} for one that a later version added. */
  <T> T codeOr(T unknown, List<T> codes) throws Refusal {
    int code = u8();
    return code < codes.size() ? codes.get(code) : unknown;
  }

  /** A varint of flags, none of which may lie outside {@code known}. */
  int flags(String what, int known) throws Refusal {
    long flags = varint();
    if ((flags & ~known) != 0) {
      throw Refusal.invalid(
          "%s has flags that it can't have: 0x%x".formatted(what, flags & ~known));
    }
    return (int) flags;
  }

  String text() throws Refusal {
    byte[] bytes = raw(length());
    int fault = Utf8.firstFault(bytes, 0, bytes.length);
    if (fault >= 0) {
      throw malformed("a text is not UTF-8: 0x%02x at byte %d".formatted(bytes[fault], fault + 1));
    }
    return new String(bytes, UTF_8);
  }

  List<String> texts() throws Refusal {
    List<String> texts = new ArrayList<>();
    for (int left = length(); left > 0; left--) {
      texts.add(text());
    }
    return texts;
  }

  Payload payload() throws Refusal {
    return Payload.of(raw(length()));
  }

  Triple vector() throws Refusal {
    int form = u8();
    if (form > BinaryCodes.FORM_BITS) {
      throw Refusal.invalid("a vector's form must be at most 0x3f, got 0x%02x".formatted(form));
    }
    return vector(form);
  }

  /** The rest of a vector whose form has been read. */
  public Triple vector(int form) throws Refusal {
    return new Triple(axis(form), axis(form >> 2), axis(form >> 4));
  }

  void finish() throws Refusal {
    if (at < end) {
      throw malformed("the frame has " + remaining() + " bytes after its last field");
    }
  }

  private double axis(int form) throws Refusal {
    return switch (form & 3) {
      case BinaryCodes.ZERO -> 0;
      case BinaryCodes.THOUSANDTHS -> {
        long zigzag = varint();
        yield (double) ((zigzag >>> 1) ^ -(zigzag & 1)) / 1000;
      }
      case BinaryCodes.FLOAT -> Float.intBitsToFloat(u32());
      default -> f64();
    };
  }

  /** Skips {@code count} bytes, and returns the index of the first. */
  private int take(int count) throws Refusal {
    if (count > remaining()) {
      throw malformed("the frame ends too soon");
    }
    at += count;
    return at - count;
  }

  private static Refusal malformed(String reason) {
    return new Refusal(ErrorCode.MALFORMED, reason);
  }
}
