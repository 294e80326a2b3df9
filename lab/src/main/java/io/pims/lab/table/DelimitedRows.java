package io.pims.lab.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of text separated by commas, semicolons, tabs, pipes or blanks. */
final class DelimitedRows implements RowSource {
  private static final Pattern LABEL =
      Pattern.compile("(?i)^(columns?|fields|format|header)\\s*:\\s*");
  private static final Pattern GAP_BEFORE_UNIT = Pattern.compile(" +(?=[(\\[])");

  private final DialectSniffer lines;
  private final Dialect dialect;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;

  DelimitedRows(BufferedReader text) throws IOException {
    lines = new DialectSniffer(text);
    dialect = lines.dialect();
    parser = CSVParser.parse(lines, dialect.format());
    records = parser.iterator();
  }

  @Override
  public @Nullable Cells next() throws IOException {
    try {
      if (!records.hasNext()) {
        return null;
      }
      List<String> cells = dialect.cells(records.next());
      return new Cells(parser.getCurrentLineNumber() - lineBreaksIn(cells), cells);
    } catch (UncheckedIOException e) {
      throw e.getCause() instanceof CSVException quotes
          ? new IOException("a quote is out of place: " + quotes.getMessage(), e)
          : e.getCause();
    }
  }

  @Override
  public DecimalMark usualMark() {
    return dialect == Dialect.SEMICOLON ? DecimalMark.COMMA : DecimalMark.POINT;
  }

  @Override
  public List<String> asHeader(List<String> cells) {
    return cells.size() == 1 || dialect == Dialect.BLANKS
        ? fitted(cells, String.join(" ", cells))
        : cells;
  }

  @Override
  public List<Cells> commentedHeaders() {
    return lines.openingComments().descendingMap().entrySet().stream()
        .map(
            comment -> {
              String text = LABEL.matcher(comment.getValue()).replaceFirst("");
              return new Cells(comment.getKey(), fitted(dialect.split(text), text));
            })
        .toList();
  }

  /** A header may have another separator than its rows: the one that gives it their width. */
  private List<String> fitted(List<String> cells, String text) {
    if (cells.size() == lines.width()) {
      return cells;
    }
    String unitsJoined = GAP_BEFORE_UNIT.matcher(text).replaceAll("");
    return Arrays.stream(Dialect.values())
        .map(other -> other.split(other == Dialect.BLANKS ? unitsJoined : text))
        // Rows may end in empty cells, which a lone heading's words then fall short of.
        .filter(
            split ->
                split.size() == lines.width()
                    || (cells.size() == 1 && split.size() < lines.width()))
        .max(Comparator.comparingInt(List::size))
        .orElse(cells);
  }

  private static int lineBreaksIn(List<String> cells) {
    int breaks = 0;
    for (String cell : cells) {
      for (int at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) {
        breaks++;
      }
    }
    return breaks;
  }
}
