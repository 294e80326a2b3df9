package io.pims.lab.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;

/** What separates a file's cells. Of two that fit a file equally well, the earlier is taken. */
enum Dialect {
  TAB('\t'),
  SEMICOLON(';'),
  PIPE('|'),
  COMMA(','),
  /** Any run of spaces and tabs. */
  BLANKS(' ');

  private static final Pattern NUMBERS_IN_ONE_CELL = Pattern.compile("[-+\\d.]+(\\s+[-+\\d.]+)+");

  private final char delimiter;

  Dialect(char delimiter) {
    this.delimiter = delimiter;
  }

  /** Picks the delimiter that gives the most lines one width; blanks if none splits the data. */
  static Dialect of(List<String> lines) {
    Dialect best = BLANKS;
    long bestAgreement = 0;
    for (Dialect dialect : List.of(TAB, SEMICOLON, PIPE, COMMA)) {
      List<List<String>> rows = dialect.splitRows(lines);
      long agreement = commonestWidth(rows).getValue();
      // A title may be longer than the table below it.
      List<String> last = lines.subList(Math.max(0, lines.size() - 3), lines.size());
      if ((2 * countSensible(rows) >= lines.size()
              || countSensible(dialect.splitRows(last)) == last.size())
          && agreement > bestAgreement) {
        best = dialect;
        bestAgreement = agreement;
      }
    }
    return best;
  }

  /** The number of cells that most of the lines have. */
  int width(List<String> lines) {
    return commonestWidth(splitRows(lines)).getKey();
  }

  CSVFormat format() {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setCommentMarker('#')
        .setIgnoreSurroundingSpaces(true)
        // Makes an empty cell null unless it was quoted.
        .setQuoteMode(QuoteMode.ALL_NON_NULL)
        .get();
  }

  /** Readies a line for {@link #format}, which knows only one delimiter. */
  String prepare(String line) {
    return this == BLANKS ? line.replace('\t', ' ').stripLeading() : line;
  }

  List<String> cells(CSVRecord record) {
    List<String> cells = new ArrayList<>(record.size());
    for (String cell : record.values()) {
      if (cell != null) {
        cells.add(cell);
      } else if (this != BLANKS) {
        cells.add("");
      }
    }
    return cells;
  }

  /** The cells of one line alone; none if its quotes don't fit this dialect. */
  List<String> split(String line) {
    try (CSVParser parser = CSVParser.parse(prepare(line), format())) {
      return parser.stream().findFirst().map(this::cells).orElse(List.of());
    } catch (IOException | UncheckedIOException badQuotes) {
      return List.of();
    }
  }

  private List<List<String>> splitRows(List<String> lines) {
    return lines.stream().map(this::split).filter(row -> row.size() > 1).toList();
  }

  private static long countSensible(List<List<String>> rows) {
    return rows.stream().filter(row -> !hidesNumbers(row)).count();
  }

  /** Whether the split cut at decimal commas: "1,5 2,5" then leaves the cell "5 2". */
  private static boolean hidesNumbers(List<String> row) {
    return row.stream().anyMatch(cell -> NUMBERS_IN_ONE_CELL.matcher(cell).matches());
  }

  /** The width, and how many rows have it. */
  private static Map.Entry<Integer, Long> commonestWidth(List<List<String>> rows) {
    return rows.stream().collect(groupingBy(List::size, counting())).entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .orElse(Map.entry(1, 0L));
  }
}
