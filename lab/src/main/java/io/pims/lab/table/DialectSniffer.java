package io.pims.lab.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Looks at a file's first lines to learn its dialect, then hands every line on to the CSV parser.
 * The file is read once, so it may be a pipe.
 */
final class DialectSniffer extends Reader {
  private static final int SAMPLED_LINES = 200;
  private static final Pattern SPREADSHEET_HINT = Pattern.compile("\"?sep=.\"?");
  private static final Pattern CODE_FENCE = Pattern.compile("```\\w*\\s*");
  private static final Pattern BINARY = Pattern.compile("[\\x01-\\x08]");
  private static final Pattern NMEA = Pattern.compile("[$!][A-Z]{5},.*\\*\\p{XDigit}{2}\\s*");
  private static final Pattern TIGHT_COMMENT = Pattern.compile("#[^\\s#].*");

  private final BufferedReader text;
  private final Queue<String> sampled = new ArrayDeque<>();
  private final NavigableMap<Integer, String> openingComments = new TreeMap<>();
  private final Dialect dialect;
  private final int width;
  private String current = "";
  private int handedOn;
  private long number;

  DialectSniffer(BufferedReader text) throws IOException {
    this.text = text;
    List<String> rows = sample();
    this.dialect = Dialect.of(rows);
    this.width = dialect.width(rows);
  }

  Dialect dialect() {
    return dialect;
  }

  /** The number of cells that most rows have. */
  int width() {
    return width;
  }

  /** The comments above the first row, without their marks, by line. */
  NavigableMap<Integer, String> openingComments() {
    return openingComments;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (handedOn == current.length()) {
      String line = sampled.isEmpty() ? nextLine() : sampled.remove();
      if (line == null) {
        return -1;
      }
      number++;
      current = (isComment(line) ? comment(line) : dialect.prepare(line)) + '\n';
      handedOn = 0;
    }
    int count = Math.min(length, current.length() - handedOn);
    current.getChars(handedOn, handedOn + count, into, offset);
    handedOn += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  /** The first rows, with the lines of a quoted cell joined. */
  private List<String> sample() throws IOException {
    List<String> rows = new ArrayList<>();
    boolean quoteOpen = false;
    int taken = 0;
    String line;
    while (taken < SAMPLED_LINES && (line = nextLine()) != null) {
      if (BINARY.matcher(line).find()) {
        throw new IOException("this is not a text file; unpack it, or save it as CSV");
      }
      if (rows.isEmpty() && NMEA.matcher(line).matches()) {
        throw new IOException("NMEA sentences can't be read; convert them to GPX or CSV");
      }
      boolean hint = sampled.isEmpty() && SPREADSHEET_HINT.matcher(line).matches();
      sampled.add(hint ? "" : line);
      if (rows.isEmpty() && isComment(line)) {
        openingComments.put(sampled.size(), line.replaceFirst("^[\\s#]+", ""));
      }
      if (hint || line.isBlank() || (!quoteOpen && isComment(line))) {
        continue;
      }
      taken++;
      rows.add(quoteOpen ? rows.remove(rows.size() - 1) + line : line);
      quoteOpen ^= line.chars().filter(c -> c == '"').count() % 2 == 1;
    }
    return rows;
  }

  /** Drops the NULs and the Ctrl-Z that old exports pad with, and a Markdown code fence. */
  private @Nullable String nextLine() throws IOException {
    String line = text.readLine();
    if (line == null) {
      return null;
    }
    return line.startsWith("`") && CODE_FENCE.matcher(line).matches()
        ? ""
        : line.replace("\0", "").replace("\032", "");
  }

  private static boolean isComment(String line) {
    return line.stripLeading().startsWith("#");
  }

  /** "#7,0,1.5" may be a row whose first cell is "#7": dropping it silently could lose data. */
  private String comment(String line) throws IOException {
    if (TIGHT_COMMENT.matcher(line).matches()) {
      List<String> cells = dialect.split(line.substring(1));
      if (cells.size() == width && cells.stream().skip(1).anyMatch(NumberParser::looksNumeric)) {
        throw new IOException(
            "line "
                + number
                + " could be a comment or a row; put a space after the # or quote the first cell");
      }
    }
    return line.stripLeading();
  }
}
