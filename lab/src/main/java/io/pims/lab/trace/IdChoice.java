package io.pims.lab.trace;

import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Chooses the column that names the objects by its values, since {@code id} may number the rows.
 */
final class IdChoice {
  private static final Pattern FRACTION = Pattern.compile("[-+]?\\d*[.,]\\d*[1-9]\\d*");
  private static final Pattern GENERAL =
      Pattern.compile("(.*\\.)?_?(id|u?uid|oid|object_?id|identifier)");
  private static final Pattern COUNT = Pattern.compile("\\d{1,18}");

  /** The share of rows that may put one object in two places at one time, as receivers do. */
  private static final double MAX_CLASHES = 0.2;

  private final TableReader table;
  private final Row header;
  private final TraceColumns others;
  private final List<Row> rows;

  /** {@code others} has the columns of every other role. */
  IdChoice(TableReader table, Row header, TraceColumns others) {
    this.table = table;
    this.header = header;
    this.others = others;
    this.rows = table.sample().stream().filter(others::hasPosition).toList();
  }

  /** {@code ranks} has the likeliest heading first; {@code usual} says that it needs no proof. */
  int choose(List<List<Integer>> ranks, boolean usual, Consumer<String> notes) {
    int first = ranks.get(0).get(0);
    boolean trusted = usual && ranks.get(0).size() == 1;
    if (trusted && !isSuspect(first)) {
      return first;
    }
    for (List<Integer> rank : ranks) {
      List<Integer> fitting = rank.stream().filter(this::namesObjects).toList();
      if (!fitting.isEmpty()) {
        int chosen = HeaderSearch.only(ColumnRole.ID, fitting, header);
        if (trusted && chosen != first && !isConstant(first, chosen)) {
          notes.accept(
              "Taking ids from %s, as %s follows no object over time; --columns id=%s takes it anyway"
                  .formatted(
                      table.describeColumn(chosen),
                      table.describeColumn(first),
                      header.name(first)));
          return chosen;
        } else if (!trusted) {
          return chosen;
        }
      }
    }
    HeaderSearch.only(ColumnRole.ID, ranks.get(0), header);
    refuseDoubtful(first, usual);
    return first;
  }

  /** Whether some name is in two places at one time in more rows than chance explains. */
  boolean clashes(int column) {
    Set<List<String>> moments = new HashSet<>();
    Set<List<String>> sightings = new HashSet<>();
    for (Row row : rows) {
      String moment = others.moment(row);
      String id = column < 0 ? "" : row.name(column);
      moments.add(List.of(id, moment));
      sightings.add(List.of(id, moment, others.place(row)));
    }
    return sightings.size() - moments.size() > MAX_CLASHES * rows.size();
  }

  static boolean isMeasure(Collection<Row> rows, int column) {
    return rows.stream().anyMatch(row -> FRACTION.matcher(row.name(column)).matches());
  }

  /** A column headed as an id may hold names such as SUMO's 0.1. */
  private boolean isMeasure(int column) {
    return !header.name(column).endsWith("id") && isMeasure(rows, column);
  }

  /** A general heading may number the rows, and an aircraft's "track" is its course in degrees. */
  private boolean isSuspect(int column) {
    String heading = header.name(column);
    return heading.equals("track")
        ? isMeasure(column)
        : GENERAL.matcher(heading).matches() && !recurs(column);
  }

  /** One name throughout, such as a session's, is no better than ids that never recur. */
  private boolean isConstant(int first, int rival) {
    return distinct(rival) == 1 && !countsRows(first);
  }

  private void refuseDoubtful(int column, boolean usual) {
    if (!usual && clashes(column)) {
      throw header.fault(
          column,
          "can't name the objects, as rows share it at one time; choose with --columns id=NAME");
    }
    List<String> rivals =
        IntStream.range(0, header.size())
            .filter(other -> countsRows(column) && !others.uses(other) && !header.isBlank(other))
            .filter(other -> distinct(other) > 1 && namesObjects(other))
            .mapToObj(header::name)
            .toList();
    if (!rivals.isEmpty()) {
      throw rows.get(rows.size() - 1)
          .fault(
              column,
              "seems to number the rows; choose among %s with --columns id=%s, or keep it with id=%s"
                  .formatted(rivals, rivals.get(0), header.name(column)));
    }
  }

  private boolean namesObjects(int column) {
    return recurs(column)
        && !isMeasure(column)
        && !clashes(column)
        && 2 * rows.stream().filter(row -> row.isBlank(column)).count() < rows.size();
  }

  /** Whether some value comes at two times. */
  private boolean recurs(int column) {
    List<Row> named = rows.stream().filter(row -> !row.isBlank(column)).toList();
    return named.stream()
            .map(row -> List.of(row.name(column), others.moment(row)))
            .distinct()
            .count()
        > named.stream().map(row -> row.name(column)).distinct().count();
  }

  private boolean countsRows(int column) {
    return rows.size() > 2
        && !recurs(column)
        && rows.stream().allMatch(row -> COUNT.matcher(row.name(column)).matches());
  }

  private long distinct(int column) {
    return rows.stream().map(row -> row.name(column)).distinct().count();
  }
}
