package io.pims.lab.table;

import io.pims.lab.failure.WrongInputException;
import io.pims.wire.Excerpt;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A user's file, read a row at a time: delimited text, JSON or XML, gzipped or not and in any
 * encoding. Blank rows and comments are passed over. Every fault is a {@link WrongInputException}
 * that says where it is.
 */
public final class TableReader implements AutoCloseable {
  /** How many rows are held in memory to learn what the columns are. */
  static final int SAMPLED_ROWS = 10_000;

  private static final int MAX_TITLE_ROWS = 100;

  private final String name;
  private final InputStream file;
  private final RowSource source;
  private final NumberParser numbers;
  private final Deque<Row> readAhead = new ArrayDeque<>();
  private List<String> header = List.of();
  private int width;

  private TableReader(String name, InputStream file, TableFormat format) throws IOException {
    this.name = name;
    this.file = file;
    this.source = RowSource.of(TextFile.decode(file, format.encoding()));
    this.numbers = new NumberParser(source.usualMark(), format.decimalMark());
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
      Row split = new Row(this, row.line(), source.asHeader(row.cells()));
      if (isHeader.test(split)) {
        return Optional.of(useAsHeader(split));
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
  public Optional<Row> skipUnits(Predicate<Row> holdsUnits, Consumer<String> notes) {
    Row row = take();
    if (row != null && holdsUnits.test(row)) {
      notes.accept("Passing over line " + row.line() + ", which has units or no values");
      return Optional.of(row);
    } else if (row != null) {
      readAhead.addFirst(row);
    }
    return Optional.empty();
  }

  /** The rows that come next, up to {@link #SAMPLED_ROWS}. None is used up. */
  public List<Row> sample() {
    for (Row row; readAhead.size() < SAMPLED_ROWS && (row = read()) != null; ) {
      readAhead.add(row);
    }
    return List.copyOf(readAhead);
  }

  /** Lets rows fill this column, though the header ends before it. */
  public void allowColumn(int column) {
    width = Math.max(width, column + 1);
  }

  /** Refuses a file in which a field that {@code matters} came too late to get a column. */
  public void refuseLateFields(Predicate<String> matters) {
    source
        .lateFields()
        .forEach(
            (field, line) -> {
              if (matters.test(field)) {
                throw new WrongInputException(
                    "%s, line %s: the field %s is in none of the first %s records; add it to the first, as null"
                        .formatted(name, line, Excerpt.quoted(field), SAMPLED_ROWS));
              }
            });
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
    return source.commentedHeaders().stream()
        .map(comment -> new Row(this, comment.line(), comment.texts()))
        .filter(isHeader)
        .findFirst()
        .map(this::useAsHeader);
  }

  private Row useAsHeader(Row row) {
    header = row.names();
    width = header.size();
    return row;
  }

  private @Nullable Row take() {
    return readAhead.isEmpty() ? read() : readAhead.remove();
  }

  /** A delimiter inside an unquoted cell shifts the cells after it, which would be misread. */
  private void refuseExtraCells(Row row) {
    for (int column = width; column < row.size(); column++) {
      if (!row.isBlank(column)) {
        throw row.fault(
            "has %s cells but the header has %s; quote any cell that holds the separator"
                .formatted(row.size(), header.size()));
      }
    }
  }

  private @Nullable Row read() {
    try {
      for (RowSource.Cells cells; (cells = source.next()) != null; ) {
        if (!cells.texts().stream().allMatch(String::isBlank)) {
          return new Row(this, cells.line(), cells.texts());
        }
      }
      return null;
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  private static WrongInputException unreadable(String name, IOException e) {
    String cause;
    if (e instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission denied";
    } else {
      cause = e.getMessage() == null ? "it ends too soon" : e.getMessage();
    }
    return new WrongInputException(name + ": " + cause);
  }
}
