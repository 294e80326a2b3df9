package io.pims.lab.table;

/** Undoes what word processors and East Asian keyboards do to ASCII. */
final class Typography {
  private static final int FULL_WIDTH_OFFSET = '\uff01' - '!';

  private Typography() {}

  /**
   * The text trimmed, with look-alikes as ASCII. Unicode's NFKC would also turn 10 squared into
   * 102.
   */
  static String plain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > '~') {
        StringBuilder plain = new StringBuilder();
        text.codePoints().map(Typography::plain).forEach(plain::appendCodePoint);
        return plain.toString().strip();
      }
    }
    return text.strip();
  }

  private static int plain(int character) {
    if (character >= '\uff01' && character <= '\uff5e') {
      return character - FULL_WIDTH_OFFSET;
    } else if (character == '\u2212') {
      return '-';
    }
    return Character.isSpaceChar(character) ? ' ' : character;
  }
}
