package io.pims.lab.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Undoes the compression and the encoding that a file's first bytes show, or that the user gave.
 */
final class TextFile {
  /**
   * Stands for bytes that can't be decoded, so that they matter only in a cell that is used. It is
   * a noncharacter, which real text doesn't hold, and one that XML allows.
   */
  static final char UNDECODABLE = '\ufdd0';

  private static final int PEEKED_BYTES = 128;
  private static final Pattern XML_ENCODING =
      Pattern.compile(
          "(?i)\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!utf|ucs|unicode)([a-z][\\w.-]*)");

  private TextFile() {}

  static BufferedReader decode(InputStream file, @Nullable Charset given) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, PEEKED_BYTES);
    if (HexFormat.of().formatHex(peek(in)).startsWith("1f8b")) {
      in = new PushbackInputStream(new GZIPInputStream(in), PEEKED_BYTES);
    }
    BufferedReader text =
        new BufferedReader(
            new InputStreamReader(
                in,
                charsetOf(peek(in), given)
                    .newDecoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .onUnmappableCharacter(CodingErrorAction.REPLACE)
                    .replaceWith(String.valueOf(UNDECODABLE))));
    text.mark(1);
    if (text.read() != '\ufeff') {
      text.reset();
    }
    return text;
  }

  /** Without a byte-order mark, UTF-16 shows in the zero half of its first ASCII character. */
  private static Charset charsetOf(byte[] start, @Nullable Charset given) {
    String firstBytesInHex = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
    if (firstBytesInHex.matches("fffe0000|0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (firstBytesInHex.matches("fffe.*|..00.*")) {
      return UTF_16LE;
    }
    if (firstBytesInHex.matches("feff.*|00.*")) {
      return UTF_16BE;
    }
    if (given != null && !firstBytesInHex.startsWith("efbbbf")) {
      return given;
    }
    Matcher declared = XML_ENCODING.matcher(new String(start, UTF_8));
    return declared.lookingAt() && Charset.isSupported(declared.group(1))
        ? Charset.forName(declared.group(1))
        : UTF_8;
  }

  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] bytes = in.readNBytes(PEEKED_BYTES);
    in.unread(bytes);
    return bytes;
  }
}
