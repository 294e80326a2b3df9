package io.pims.lab.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/**
 * Blanks out NUL padding, Ctrl-Z and Markdown fences for the JSON and XML parsers. It holds no line
 * in memory, since a whole file may be one.
 */
final class UnpaddedText extends Reader {
  private final BufferedReader text;
  private boolean atLineStart = true;
  private boolean inFence;

  UnpaddedText(BufferedReader text) {
    this.text = text;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = text.read(into, offset, length);
    for (int i = offset; i < offset + count; i++) {
      char c = into[i];
      inFence = c == '`' ? atLineStart || inFence : inFence && Character.isLetter(c);
      atLineStart = c == '\n' || c == '\r';
      if (inFence || c == '\0' || c == '\032') {
        into[i] = ' ';
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
