package io.pims.lab.trace;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.joining;

import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import io.pims.wire.Excerpt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds a trace's header and the column for each role, by the given names or the usual ones. */
final class HeaderSearch {
  private static final int MAX_NAMES_SHOWN = 30;

  private final Map<ColumnRole, String> given;
  private final List<Row> tried = new ArrayList<>();

  HeaderSearch(Map<ColumnRole, String> given) {
    this.given = given;
  }

  Map<ColumnRole, Integer> search(TableReader table) {
    Row header = table.findHeader(this::isHeader).orElseThrow(() -> noHeader(table));
    Map<ColumnRole, Integer> places = new EnumMap<>(ColumnRole.class);
    for (ColumnRole role : wanted(header)) {
      List<String> matches = matches(header, role);
      if (matches.size() > 1) {
        throw header.fault(
            "%s could be any of %s; choose with --columns".formatted(role.word(), matches));
      }
      places.put(role, header.names().indexOf(matches.get(0)));
    }
    return places;
  }

  private boolean isHeader(Row row) {
    tried.add(row);
    return missing(row).isEmpty();
  }

  /**
   * The roles to look for: with x and y, unless lat and lon were asked for or are the only
   * coordinates.
   */
  private List<ColumnRole> wanted(Row row) {
    boolean onlyDegrees =
        Collections.disjoint(
                given.keySet(),
                Set.of(ColumnRole.X, ColumnRole.Y, ColumnRole.Z, ColumnRole.LAT, ColumnRole.LON))
            && !(offers(row, ColumnRole.X) && offers(row, ColumnRole.Y))
            && (offers(row, ColumnRole.LAT) || offers(row, ColumnRole.LON));
    List<ColumnRole> roles =
        new ArrayList<>(
            ColumnRole.requiredWith(onlyDegrees ? Set.of(ColumnRole.LAT) : given.keySet()));
    if (roles.contains(ColumnRole.X) && isWanted(row, ColumnRole.Z)) {
      roles.add(ColumnRole.Z);
    }
    ColumnRole.EXTRAS.stream().filter(role -> isWanted(row, role)).forEach(roles::add);
    if (matches(row, ColumnRole.DATE).equals(matches(row, ColumnRole.TIME))) {
      roles.remove(ColumnRole.DATE);
    }
    return roles;
  }

  private boolean isWanted(Row row, ColumnRole optional) {
    String name = given.get(optional);
    return name == null ? offers(row, optional) : !TraceColumns.SKIP.contains(name);
  }

  private List<ColumnRole> missing(Row row) {
    return wanted(row).stream().filter(role -> !offers(row, role)).toList();
  }

  private boolean offers(Row row, ColumnRole role) {
    return !matches(row, role).isEmpty();
  }

  private List<String> matches(Row row, ColumnRole role) {
    String name = given.get(role);
    return name == null
        ? role.matchesIn(row.names().stream().filter(n -> !given.containsValue(n)).toList())
        : row.names().stream().filter(name::equals).toList();
  }

  /** The error for a missing header, which quotes the row that came nearest to being one. */
  private WrongInputException noHeader(TableReader table) {
    Row nearest =
        tried.stream()
            .min(comparingInt(row -> missing(row).size()))
            .orElseThrow(() -> new WrongInputException(table.name() + ": the file has no rows"));
    String roles =
        missing(nearest).stream()
            .map(role -> role.word() + (given.containsKey(role) ? "=" + given.get(role) : ""))
            .collect(joining(", "));
    return nearest.fault(
        "no column for "
            + roles
            + " among "
            + nearest.names().stream().limit(MAX_NAMES_SHOWN).map(Excerpt::of).toList()
            + "; give them by name (--columns time=frame,id=player)"
            + " or by position (--columns id,time,x,y)");
  }
}
