package io.pims.lab.table;

import io.pims.lab.failure.WrongInputException;
import io.pims.wire.Excerpt;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * A user's delimited text file, read a row at a time. It may be gzipped, in any encoding, and
 * separated by commas, semicolons, tabs, pipes or blanks. Blank rows and {@code #} comments are
 * passed over. Every fault is a {@link WrongInputException} that says where it is.
 */
public final class TableReader implements AutoCloseable {
  private static final int MAX_TITLE_ROWS = 100;

  private final String name;
  private final InputStream file;
  private final DialectSniffer lines;
  private final Dialect dialect;
  private final NumberParser numbers;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final Deque<Row> readAhead = new ArrayDeque<>();
  private List<String> header = List.of();

  private TableReader(String name, InputStream file, TableFormat format) throws IOException {
    this.lines = new DialectSniffer(TextFile.decode(file, format.encoding()));
    this.name = name;
    this.file = file;
    this.dialect = lines.dialect();
    this.numbers = new NumberParser(dialect, format.decimalMark());
    this.parser = CSVParser.parse(lines, dialect.format());
    this.records = parser.iterator();
  }

  public static TableReader open(Path path, TableFormat format) {
    try {
      InputStream file = Files.newInputStream(path);
      try {
        return new TableReader(path.toString(), file, format);
      } catch (IOException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(path.toString(), e);
    }
  }

  /** The path, for messages. */
  public String name() {
    return name;
  }

  /**
   * Passes over any title to the first row that {@code isHeader} accepts, and names columns after
   * it from then on. If none of the first rows is accepted, no row is used up, and the comments
   * above them are tried.
   */
  public Optional<Row> findHeader(Predicate<Row> isHeader) {
    return findHeader(isHeader, row -> false).or(() -> findCommentedHeader(isHeader));
  }

  /**
   * Finds a header as above, but gives up at the first row that {@code isData} accepts, and tries
   * no comments.
   */
  public Optional<Row> findHeader(Predicate<Row> isHeader, Predicate<Row> isData) {
    List<Row> passed = new ArrayList<>();
    Row row;
    while (passed.size() <= MAX_TITLE_ROWS && (row = take()) != null) {
      if (isHeader.test(row)) {
        header = row.names();
        return Optional.of(row);
      }
      passed.add(row);
      if (isData.test(row)) {
        break;
      }
    }
    for (int i = passed.size() - 1; i >= 0; i--) {
      readAhead.addFirst(passed.get(i));
    }
    return Optional.empty();
  }

  /** Skips the row after the header if it holds units, and says so in {@code notes}. */
  public void skipUnits(Predicate<Row> holdsUnits, Consumer<String> notes) {
    Row row = take();
    if (row != null && holdsUnits.test(row)) {
      notes.accept("Passing over line " + row.line() + ", which has units or no values");
    } else if (row != null) {
      readAhead.addFirst(row);
    }
  }

  /** The next row, or null at the end. */
  public @Nullable Row next() {
    Row row = take();
    if (row == null) {
      numbers.finish();
    } else if (!header.isEmpty()) {
      refuseExtraCells(row);
    }
    return row;
  }

  /** The column's name in lower case; empty if it has none. */
  public String heading(int column) {
    return column < header.size() ? header.get(column) : "";
  }

  /** Names a column for messages, such as {@code column 3 (lat)}. */
  public String describeColumn(int column) {
    String heading = Excerpt.of(heading(column).replace(TextFile.UNDECODABLE, '?'));
    return "column " + (column + 1) + (heading.isEmpty() ? "" : " (" + heading + ")");
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  NumberParser numbers() {
    return numbers;
  }

  /** NumPy and many trackers write their header as a comment. */
  private Optional<Row> findCommentedHeader(Predicate<Row> isHeader) {
    Optional<Row> found =
        lines.openingComments().descendingMap().entrySet().stream()
            .map(comment -> new Row(this, comment.getKey(), dialect.split(comment.getValue())))
            .filter(isHeader)
            .findFirst();
    found.ifPresent(row -> header = row.names());
    return found;
  }

  private @Nullable Row take() {
    return readAhead.isEmpty() ? read() : readAhead.remove();
  }

  /** A delimiter inside an unquoted cell shifts the cells after it, which would be misread. */
  private void refuseExtraCells(Row row) {
    for (int column = header.size(); column < row.size(); column++) {
      if (!row.isBlank(column)) {
        throw row.fault(
            "has %s cells but the header has %s; quote any cell that holds the separator"
                .formatted(row.size(), header.size()));
      }
    }
  }

  private @Nullable Row read() {
    try {
      while (records.hasNext()) {
        List<String> cells = dialect.cells(records.next());
        if (!cells.stream().allMatch(String::isBlank)) {
          return new Row(this, parser.getCurrentLineNumber() - lineBreaksIn(cells), cells);
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      throw unreadable(name, e.getCause());
    }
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

  private static WrongInputException unreadable(String name, @Nullable IOException e) {
    String cause;
    if (e instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (e instanceof CSVException) {
      cause = "a quote is out of place: " + e.getMessage();
    } else {
      cause = e == null || e.getMessage() == null ? "it ends too soon" : e.getMessage();
    }
    return new WrongInputException(name + ": " + cause);
  }
}
