package io.pims.cli.trace;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.pims.cli.exit.WrongInputException;
import io.pims.cli.table.Table;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Which column of a trace has which role: from {@code --columns}, the header, or both. */
final class Columns {
  static final Set<String> SKIP = Set.of("", "_", "-");

  private final Map<Role, Integer> places;

  private Columns(Map<Role, Integer> places) {
    this.places = places;
  }

  /** Leaves {@code table} at its first row of data. {@code flag} may be empty. */
  static Columns find(Table table, String flag) {
    List<String> parts = flag.isBlank() ? List.of() : List.of(flag.split(",", -1));
    return parts.isEmpty() || flag.contains("=") ? byName(table, parts) : byPosition(table, parts);
  }

  boolean has(Role role) {
    return places.containsKey(role);
  }

  int of(Role role) {
    return requireNonNull(places.get(role));
  }

  /** Such as {@code id = column 4 (mmsi), time = column 1 (basedatetime), ...}. */
  String describe(Table table) {
    return places.entrySet().stream()
        .map(place -> place.getKey().word() + " = " + table.describeColumn(place.getValue()))
        .collect(joining(", "));
  }

  private static Columns byPosition(Table table, List<String> words) {
    Map<Role, Integer> places = new EnumMap<>(Role.class);
    for (int i = 0; i < words.size(); i++) {
      if (!SKIP.contains(words.get(i).strip())) {
        assign(places, Role.named(words.get(i)), i);
      }
    }
    for (Role role : Role.requiredWith(places.keySet())) {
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
    return new Columns(places);
  }

  private static Columns byName(Table table, List<String> pairs) {
    Map<Role, String> given = new EnumMap<>(Role.class);
    for (String pair : pairs) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2) {
        throw new WrongInputException(
            "--columns must be all ROLE=NAME or all positions, got \"" + pair + "\"");
      }
      assign(given, Role.named(sides[0]), sides[1].strip().toLowerCase(Locale.ROOT));
    }
    return new Columns(new HeaderSearch(given).search(table));
  }

  private static <T> void assign(Map<Role, T> roles, Role role, T column) {
    if (roles.put(role, column) != null) {
      throw new WrongInputException("--columns names " + role.word() + " twice");
    }
  }
}
