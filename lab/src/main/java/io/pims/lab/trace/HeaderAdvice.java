package io.pims.lab.trace;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.joining;

import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import io.pims.wire.Excerpt;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Says why a file has no usable header, and advises {@code --columns} only if that could help. */
final class HeaderAdvice {
  static final int MAX_NAMES_SHOWN = 30;
  static final String UNREADABLE =
      "this layout can't be read: save a row for each object and time, with an id, a time and a position";

  private HeaderAdvice() {}

  /** The error for a missing header, which quotes the row that came nearest to being one. */
  static WrongInputException noHeader(
      TableReader table, List<Headings> tried, Map<ColumnRole, String> given) {
    Headings nearest =
        tried.stream()
            .min(comparingInt(headings -> headings.missing().size()))
            .orElseThrow(() -> new WrongInputException(table.name() + ": the file has no rows"));
    List<Row> rows =
        table.sample().stream().filter(row -> row.line() >= nearest.row().line()).toList();
    rows = rows.subList(Math.min(1, rows.size() / 2), rows.size());
    String roles =
        nearest.missing().stream()
            .map(role -> role.word() + (given.containsKey(role) ? "=" + given.get(role) : ""))
            .collect(joining(", "));
    String start = "no column for " + roles + " among " + names(nearest) + "; ";
    if (nearest.missing().stream().noneMatch(given::containsKey) && !couldBeNamed(nearest, rows)) {
      return nearest.row().fault(start + UNREADABLE);
    }
    return nearest
        .row()
        .fault(
            start
                + "give them by name (--columns time=frame,id=player)"
                + " or by position (--columns id,time,x,y)");
  }

  static WrongInputException noPosition(Headings header) {
    return header.row().fault("no position among " + names(header) + "; " + UNREADABLE);
  }

  private static List<String> names(Headings header) {
    return header.row().names().stream().limit(MAX_NAMES_SHOWN).map(Excerpt::of).toList();
  }

  /** Whether the columns that have no role yet hold the kinds of value that are missing. */
  private static boolean couldBeNamed(Headings header, List<Row> rows) {
    List<ColumnRole> missing = header.missing();
    int width = rows.stream().mapToInt(Row::size).max().orElse(0);
    List<Integer> spare =
        IntStream.range(0, width)
            .filter(column -> !header.isTaken(column))
            .filter(column -> rows.stream().anyMatch(row -> !row.isBlank(column)))
            .filter(column -> rows.stream().noneMatch(row -> row.name(column).endsWith("...]")))
            .boxed()
            .toList();
    long axes = missing.stream().filter(ColumnRole.AXES::contains).count();
    long numbers = spare.stream().filter(at -> most(rows, row -> row.isNumber(at))).count();
    long timeLike = spare.stream().filter(at -> most(rows, row -> row.hasDigit(at))).count();
    boolean whole =
        axes > 0
            && spare.stream()
                .anyMatch(at -> most(rows, row -> row.isPosition(at) && !row.isNumber(at)));
    long positionCells = whole ? 1 : axes;
    // An index in a heading, as in x.0 and x.1, is a table saved column by column.
    return header.row().names().stream().noneMatch(name -> name.matches("[a-z].*\\.0"))
        && (whole || numbers >= axes)
        && timeLike >= positionCells + (missing.contains(ColumnRole.TIME) ? 1 : 0)
        && spare.size() >= missing.size() - axes + positionCells
        && (!missing.contains(ColumnRole.ID)
            || spare.stream().anyMatch(at -> !IdChoice.isMeasure(rows, at)));
  }

  private static boolean most(List<Row> rows, Predicate<Row> test) {
    return 2 * rows.stream().filter(test).count() >= rows.size();
  }
}
