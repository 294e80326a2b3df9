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
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Undoes the compression and the encoding that a file's first bytes show, or that the user gave.
 */
final class TextFile {
  /**
   * Stands for bytes that can't be decoded, so that they matter only in a cell that is used. It is
   * a noncharacter, which real text doesn't hold.
   */
  static final char UNDECODABLE = '\uffff';

  private static final int PEEKED_BYTES = 4;

  private TextFile() {}

  static BufferedReader decode(InputStream file, @Nullable Charset given) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, PEEKED_BYTES);
    if (peek(in).startsWith("1f8b")) {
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
  private static Charset charsetOf(String firstBytesInHex, @Nullable Charset given) {
    if (firstBytesInHex.matches("fffe0000|0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (firstBytesInHex.matches("fffe.*|..00.*")) {
      return UTF_16LE;
    }
    if (firstBytesInHex.matches("feff.*|00.*")) {
      return UTF_16BE;
    }
    return given == null || firstBytesInHex.startsWith("efbbbf") ? UTF_8 : given;
  }

  private static String peek(PushbackInputStream in) throws IOException {
    byte[] bytes = in.readNBytes(PEEKED_BYTES);
    in.unread(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
