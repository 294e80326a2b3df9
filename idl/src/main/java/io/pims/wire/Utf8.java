package io.pims.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** Strict UTF-8 checks. Jackson alone lets overlong forms and surrogates through. */
public final class Utf8 {
  private Utf8() {}

  /** The place of the first ill-formed byte, counted from {@code offset}, or -1. */
  public static int firstFault(byte[] bytes, int offset, int length) {
    int end = offset + length;
    int at = offset;
    while (at < end && bytes[at] >= 0) {
      at++;
    }
    if (at == end) {
      return -1;
    }
    ByteBuffer rest = ByteBuffer.wrap(bytes, at, end - at);
    boolean faulty = UTF_8.newDecoder().decode(rest, CharBuffer.allocate(end - at), true).isError();
    return faulty ? rest.position() - offset : -1;
  }

  /**
   * The bytes that {@code text} takes, or -1 if a lone surrogate leaves it without a UTF-8 form.
   */
  public static int length(String text) {
    int bytes = 0;
    int at = 0;
    while (at < text.length()) {
      int point = text.codePointAt(at);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        return -1;
      }
      bytes += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
      at += Character.charCount(point);
    }
    return bytes;
  }
}
