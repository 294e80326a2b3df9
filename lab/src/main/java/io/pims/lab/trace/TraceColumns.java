package io.pims.lab.trace;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import io.pims.wire.Excerpt;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Which column of a trace has which role: from {@code --columns}, the header, or both. A file with
 * several objects in a row has a set of columns for each.
 */
final class TraceColumns {
  static final Set<String> SKIP = Set.of("", "_", "-");

  private final Map<ColumnRole, Integer> places = new EnumMap<>(ColumnRole.class);
  private final String name;
  private final List<Integer> position;

  /** {@code name} is the object's id if no column holds one. */
  TraceColumns(Map<ColumnRole, Integer> places, String name) {
    this.places.putAll(places);
    this.name = name;
    this.position = ColumnRole.axesWith(places.keySet()).stream().map(this::of).toList();
    if (places.containsKey(ColumnRole.ALT) && !inDegrees()) {
      throw new WrongInputException(
          "--columns takes alt only with lat and lon; with x and y, name it z");
    }
  }

  /** Leaves {@code table} at its first row of data. {@code flag} may be empty. */
  static List<TraceColumns> find(TableReader table, String flag, Consumer<String> notes) {
    List<String> parts = flag.isBlank() ? List.of() : List.of(flag.split(",", -1));
    return parts.isEmpty() || flag.contains("=")
        ? new HeaderSearch(table, byName(parts), notes).search()
        : List.of(byPosition(table, parts));
  }

  String name() {
    return name;
  }

  boolean inDegrees() {
    return has(ColumnRole.LAT) || has(ColumnRole.LATLON) || has(ColumnRole.LONLAT);
  }

  /** Whether one cell holds the whole position. */
  boolean isWhole() {
    return position.size() == 1;
  }

  /** The column that holds this coordinate, alone or with the others. */
  int ofAxis(ColumnRole axis) {
    return places.getOrDefault(axis, position.get(0));
  }

  boolean uses(int column) {
    return places.containsValue(column);
  }

  boolean gives(Row row, ColumnRole role) {
    return has(role) && !row.isMissing(of(role));
  }

  boolean hasPosition(Row row) {
    return !row.isMissing(position.get(0)) && !row.isMissing(position.get(position.size() - 1));
  }

  /** With no digit in its time or position, the row below a header can't be movement. */
  boolean holdsUnits(Row row) {
    return !row.hasDigit(of(ColumnRole.TIME)) && position.stream().noneMatch(row::hasDigit);
  }

  /** The row's time, as text to compare. */
  String moment(Row row) {
    return (has(ColumnRole.DATE) ? row.name(of(ColumnRole.DATE)) : "")
        + row.name(of(ColumnRole.TIME));
  }

  /** The row's position, as text to compare. */
  String place(Row row) {
    return position.stream().map(row::name).collect(joining(" "));
  }

  boolean has(ColumnRole role) {
    return places.containsKey(role);
  }

  int of(ColumnRole role) {
    return requireNonNull(places.get(role));
  }

  /** Lists the choices, such as {@code id = column 4 (mmsi), time = column 1 (basedatetime)}. */
  String describe(TableReader table) {
    return (name.isEmpty() ? "" : Excerpt.quoted(name) + ": ")
        + places.entrySet().stream()
            .map(place -> place.getKey().word() + " = " + table.describeColumn(place.getValue()))
            .collect(joining(", "));
  }

  private static TraceColumns byPosition(TableReader table, List<String> words) {
    Map<ColumnRole, Integer> places = new EnumMap<>(ColumnRole.class);
    for (int i = 0; i < words.size(); i++) {
      if (!SKIP.contains(words.get(i).strip())) {
        assign(places, ColumnRole.named(words.get(i)), i);
      }
    }
    List<ColumnRole> required = new ArrayList<>(List.of(ColumnRole.ID, ColumnRole.TIME));
    required.addAll(ColumnRole.axesWith(places.keySet()));
    for (ColumnRole role : required) {
      if (!places.containsKey(role)) {
        throw new WrongInputException(
            "--columns lacks " + role.word() + ", got " + String.join(",", words));
      }
    }
    // A header has words in all of these columns, and no row with numbers comes before it.
    Collection<Integer> used = places.values();
    table.findHeader(
        row -> used.stream().noneMatch(i -> row.isNumber(i) || row.isPosition(i) || row.isBlank(i)),
        row -> used.stream().anyMatch(i -> row.isNumber(i) || row.isPosition(i)));
    return new TraceColumns(places, "");
  }

  private static Map<ColumnRole, String> byName(List<String> pairs) {
    Map<ColumnRole, String> given = new EnumMap<>(ColumnRole.class);
    for (String pair : pairs) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2) {
        throw new WrongInputException(
            "--columns must be all ROLE=NAME or all positions, got \"" + pair + "\"");
      }
      assign(given, ColumnRole.named(sides[0]), sides[1].strip().toLowerCase(Locale.ROOT));
    }
    return given;
  }

  private static <T> void assign(Map<ColumnRole, T> roles, ColumnRole role, T column) {
    if (roles.put(role, column) != null) {
      throw new WrongInputException("--columns names " + role.word() + " twice");
    }
  }
}
