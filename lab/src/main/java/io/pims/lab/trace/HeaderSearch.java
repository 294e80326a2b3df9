package io.pims.lab.trace;

import static java.util.Comparator.comparingInt;

import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds a trace's header and the column for each role, by the given names or the usual ones. */
final class HeaderSearch {
  /** Affixes that mark two views of one object, not two objects. */
  private static final Pattern VIEW =
      Pattern.compile(
          "(?i)|start|end|from|to|origin|dest|destination|pickup|dropoff|local|global|raw|gps|true|next|prev");

  private final TableReader table;
  private final Map<ColumnRole, String> given;
  private final Consumer<String> notes;
  private final List<Headings> tried = new ArrayList<>();

  HeaderSearch(TableReader table, Map<ColumnRole, String> given, Consumer<String> notes) {
    this.table = table;
    this.given = given;
    this.notes = notes;
  }

  /** One set of columns, or one for each object that a row holds. */
  List<TraceColumns> search() {
    // Plain names go first, so that a title that resembles a header can't hide the real one.
    Headings header =
        find(Headings::isPlain)
            .or(() -> find(headings -> true))
            .orElseThrow(() -> HeaderAdvice.noHeader(table, tried, given));
    List<PositionColumns> positions =
        header.positions().stream()
            .filter(position -> header.positions().size() == 1 || mayHoldNumbers(position))
            .toList();
    if (positions.size() < Math.min(2, header.positions().size())) {
      throw HeaderAdvice.noPosition(header);
    }
    if (positions.size() > 1) {
      checkCoverage(header, positions);
    }
    return positions.stream().map(position -> columnsOf(header, position)).toList();
  }

  /** The one column among equally likely ones. */
  static int only(ColumnRole role, List<Integer> columns, Row header) {
    if (columns.size() > 1) {
      throw header.fault(
          "%s could be any of %s; choose with --columns"
              .formatted(role.word(), columns.stream().map(header::name).toList()));
    }
    return columns.get(0);
  }

  private Optional<Headings> find(Predicate<Headings> accepts) {
    tried.clear();
    return table
        .findHeader(
            row -> {
              Row above = tried.isEmpty() ? null : lastTried().row();
              tried.add(new Headings(row, above, given));
              return accepts.test(lastTried()) && lastTried().missing().isEmpty();
            })
        .map(row -> lastTried());
  }

  private Headings lastTried() {
    return tried.get(tried.size() - 1);
  }

  /** Points out a name that has no pair, and refuses numbers that belong to no name. */
  private void checkCoverage(Headings header, List<PositionColumns> positions) {
    Row row = header.row();
    header.positions().stream()
        .filter(position -> !positions.contains(position))
        .forEach(
            lone ->
                notes.accept(
                    "Warning: "
                        + row.remark(
                            lone.firstColumn(), "is left out, as it has no second coordinate")));
    List<Row> rows = table.sample();
    for (int column = 0; column < row.size(); column++) {
      int at = column;
      // The first column may be a data frame's index, which has no heading.
      if (row.isBlank(at)
          && !header.isTaken(at)
          && (at == 0
              ? IdChoice.isMeasure(rows, at)
              : rows.stream().anyMatch(each -> each.isNumber(at)))) {
        throw row.fault(
            at, "has numbers that belong to no object; head each pair as NAME_x, NAME_y");
      }
    }
  }

  /** A last heading that passed for a pair has no second column in any row. */
  private boolean mayHoldNumbers(PositionColumns position) {
    List<Row> rows = table.sample();
    int first = position.firstColumn();
    int second = position.places().getOrDefault(ColumnRole.Y, first);
    return rows.stream().noneMatch(row -> row.hasDigit(first))
        || rows.stream().anyMatch(row -> row.hasDigit(second));
  }

  private TraceColumns columnsOf(Headings header, PositionColumns position) {
    Map<ColumnRole, Integer> places = new EnumMap<>(ColumnRole.class);
    places.putAll(position.places());
    boolean alone = header.positions().size() == 1;
    if (alone) {
      for (ColumnRole axis : header.axes()) {
        header.plain(axis).stream().limit(1).forEach(rank -> only(axis, rank, header.row()));
      }
    }
    if (header.axes().stream().noneMatch(header::isGiven)) {
      position.refuseRepeats();
    }
    Integer whole = places.remove(ColumnRole.POSITION);
    if (whole != null) {
      places.put(CoordinateOrder.of(table.sample(), whole, table.heading(whole), notes), whole);
    }
    places.values().forEach(table::allowColumn);
    addExtras(header, position, places);
    TraceColumns anonymous = new TraceColumns(places, "");
    List<List<Integer>> ids =
        alone ? header.ranked(ColumnRole.ID, position) : header.beside(ColumnRole.ID, position);
    if (ids.isEmpty()) {
      requireOneObject(header, position, anonymous);
      return new TraceColumns(places, position.name());
    }
    boolean usual =
        header.plain(ColumnRole.ID).contains(ids.get(0))
            || header.beside(ColumnRole.ID, position).contains(ids.get(0));
    int id =
        header.isGiven(ColumnRole.ID) || !alone
            ? only(ColumnRole.ID, ids.get(0), header.row())
            : new IdChoice(table, header.row(), anonymous).choose(ids, usual, notes);
    places.put(ColumnRole.ID, id);
    return new TraceColumns(places, "");
  }

  private void addExtras(
      Headings header, PositionColumns position, Map<ColumnRole, Integer> places) {
    boolean degrees = new TraceColumns(places, "").inDegrees();
    List<ColumnRole> roles = new ArrayList<>(ColumnRole.EXTRAS);
    roles.add(ColumnRole.TIME);
    if (!degrees && header.positions().size() == 1) {
      roles.add(ColumnRole.Z);
    }
    for (ColumnRole role : roles) {
      header.ranked(role, position).stream()
          .findFirst()
          .ifPresent(rank -> places.put(role, only(role, rank, header.row())));
    }
    if (header.isGiven(ColumnRole.Z) && header.plain(ColumnRole.Z).isEmpty()) {
      places.remove(ColumnRole.Z);
    }
    int time = places.getOrDefault(ColumnRole.TIME, 0);
    header.within(ColumnRole.DATE, table.heading(time).replaceFirst("time$", ""), "").stream()
        .findFirst()
        .ifPresent(rank -> places.putIfAbsent(ColumnRole.DATE, rank.get(0)));
    places.remove(ColumnRole.DATE, time);
    if (degrees || header.isGiven(ColumnRole.ALT)) {
      // Of several altitudes, such as barometric and geometric, one with a unit is of most use.
      (header.positions().size() == 1
              ? header.ranked(ColumnRole.ALT, position)
              : header.beside(ColumnRole.ALT, position))
          .stream()
              .flatMap(List::stream)
              .min(
                  comparingInt(
                      column -> AltitudeUnit.in(table.heading(column)).isPresent() ? 0 : 1))
              .ifPresent(column -> places.put(ColumnRole.ALT, column));
    }
  }

  /** Several positions in a row are several objects only if nothing suggests otherwise. */
  private void requireOneObject(Headings header, PositionColumns position, TraceColumns columns) {
    boolean hasId = !header.plain(ColumnRole.ID).isEmpty();
    if (hasId || (!header.isGiven(ColumnRole.ID) && VIEW.matcher(position.name()).matches())) {
      throw header
          .row()
          .fault(
              "the position could start at any of %s; name its columns with --columns, or give --columns id=_ if each is an object"
                  .formatted(
                      header.positions().stream()
                          .limit(HeaderAdvice.MAX_NAMES_SHOWN)
                          .map(each -> table.heading(each.firstColumn()))
                          .toList()));
    }
    if (new IdChoice(table, header.row(), columns).clashes(-1)) {
      throw position
          .nameRow()
          .fault(
              position.nameCell(),
              "can't be one object, as it has several positions at one time; name the id, the time and the position with --columns");
    }
    if (header.positions().stream().filter(each -> each.name().equals(position.name())).count()
        > 1) {
      throw position.nameRow().fault(position.nameCell(), "names two objects; rename one");
    }
  }
}
