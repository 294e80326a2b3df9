package io.pims.lab.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file of any format as rows of text. A format that names its fields gives a header first. */
interface RowSource {
  int SNIFFED_CHARACTERS = 8192;
  Pattern JSON =
      Pattern.compile(
          "(?s)(?:\\s|```\\w*|//[^\\r\\n]*|/\\*.*?\\*/|#[^\\r\\n]*){0,200}+"
              + "(?:\\[\\s*(?:[\\[{/]|]\\s*$)|\\{\\s*(?:[\"'\u201c}/]|\\w+\\s*:))");

  /** One line of JSON above a table. */
  Pattern JSON_TITLE = Pattern.compile("\\{.*}\\s*[\\r\\n][\\w\"]");

  Pattern XML =
      Pattern.compile(
          "(?i)(\\s*(?:```\\w*\\s*)?)<(?:[?!]|[a-z][\\w:.-]*(?:\\s+[\\w:]+=|\\s*/?>\\s*<))");

  /** One row, and the line on which it starts. */
  record Cells(long line, List<String> texts) {}

  /** Picks the format by the first characters, since a pipe has no name to go by. */
  static RowSource of(BufferedReader text) throws IOException {
    text.mark(SNIFFED_CHARACTERS);
    StringBuilder start = new StringBuilder();
    for (int c; start.length() < SNIFFED_CHARACTERS && (c = text.read()) >= 0; ) {
      start.append((char) c);
    }
    text.reset();
    Matcher xml = XML.matcher(start);
    if (xml.lookingAt()) {
      // The parser refuses anything before the XML declaration.
      text.skip(xml.end(1));
      return new XmlRows(new UnpaddedText(text), (xml.group(1) + ".").lines().count() - 1);
    }
    return JSON.matcher(start).lookingAt() && !JSON_TITLE.matcher(start).lookingAt()
        ? new JsonRows(new UnpaddedText(text))
        : new DelimitedRows(text);
  }

  /** The next row, or null at the end. */
  @Nullable Cells next() throws IOException;

  /** The mark that a number such as 1,234 has, unless the file shows otherwise. */
  default DecimalMark usualMark() {
    return DecimalMark.POINT;
  }

  /** The row as it would be split if it were the header. */
  default List<String> asHeader(List<String> cells) {
    return cells;
  }

  /** The comments above the first row, split as headers, the nearest first. */
  default List<Cells> commentedHeaders() {
    return List.of();
  }

  /** The fields that first came after the header was made, each with its line. */
  default Map<String, Long> lateFields() {
    return Map.of();
  }
}
