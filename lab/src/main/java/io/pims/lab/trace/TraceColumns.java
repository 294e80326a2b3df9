package io.pims.lab.trace;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.TableReader;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Which column of a trace has which role: from {@code --columns}, the header, or both. */
final class TraceColumns {
  static final Set<String> SKIP = Set.of("", "_", "-");

  private final Map<ColumnRole, Integer> places;

  private TraceColumns(Map<ColumnRole, Integer> places) {
    this.places = places;
  }

  /** Leaves {@code table} at its first row of data. {@code flag} may be empty. */
  static TraceColumns find(TableReader table, String flag) {
    List<String> parts = flag.isBlank() ? List.of() : List.of(flag.split(",", -1));
    return parts.isEmpty() || flag.contains("=") ? byName(table, parts) : byPosition(table, parts);
  }

  boolean has(ColumnRole role) {
    return places.containsKey(role);
  }

  int of(ColumnRole role) {
    return requireNonNull(places.get(role));
  }

  /** Lists the choices, such as {@code id = column 4 (mmsi), time = column 1 (basedatetime)}. */
  String describe(TableReader table) {
    return places.entrySet().stream()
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
    for (ColumnRole role : ColumnRole.requiredWith(places.keySet())) {
      if (!places.containsKey(role)) {
        throw new WrongInputException(
            "--columns lacks " + role.word() + ", got " + String.join(",", words));
      }
    }
    // A header has words in all of these columns, and no row with numbers comes before it.
    Collection<Integer> used = places.values();
    table.findHeader(
        row -> used.stream().noneMatch(i -> row.isNumber(i) || row.isBlank(i)),
        row -> used.stream().anyMatch(row::isNumber));
    return new TraceColumns(places);
  }

  private static TraceColumns byName(TableReader table, List<String> pairs) {
    Map<ColumnRole, String> given = new EnumMap<>(ColumnRole.class);
    for (String pair : pairs) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2) {
        throw new WrongInputException(
            "--columns must be all ROLE=NAME or all positions, got \"" + pair + "\"");
      }
      assign(given, ColumnRole.named(sides[0]), sides[1].strip().toLowerCase(Locale.ROOT));
    }
    return new TraceColumns(new HeaderSearch(given).search(table));
  }

  private static <T> void assign(Map<ColumnRole, T> roles, ColumnRole role, T column) {
    if (roles.put(role, column) != null) {
      throw new WrongInputException("--columns names " + role.word() + " twice");
    }
  }
}
