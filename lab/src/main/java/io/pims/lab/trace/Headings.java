package io.pims.lab.trace;

import io.pims.lab.table.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row taken as a header: which columns could have each role, by their names alone. */
final class Headings {
  private final Row row;
  private final List<String> names;
  private final Map<ColumnRole, String> given;
  private final List<PositionColumns> positions;

  Headings(Row row, @Nullable Row above, Map<ColumnRole, String> given) {
    this.row = row;
    this.names = row.names();
    this.given = given;
    this.positions = findPositions(above);
  }

  Row row() {
    return row;
  }

  /** One position, or one for each object, or none. */
  List<PositionColumns> positions() {
    return positions;
  }

  /** Whether the roles that a trace needs all have given or usual names, with no prefix. */
  boolean isPlain() {
    return Stream.concat(Stream.of(ColumnRole.ID, ColumnRole.TIME), axes().stream())
        .noneMatch(role -> plain(role).isEmpty());
  }

  /** The roles that the trace needs, or that were given by name, and have no column. */
  List<ColumnRole> missing() {
    List<ColumnRole> roles = new ArrayList<>();
    for (ColumnRole role : ColumnRole.values()) {
      boolean needed =
          role == ColumnRole.TIME
              || (role == ColumnRole.ID && positions.size() < 2)
              || (positions.isEmpty() && axes().contains(role))
              || (given.containsKey(role) && !isSkipped(role));
      if (needed
          && (positions.isEmpty()
              ? plain(role).isEmpty() && (role != ColumnRole.TIME || prefixed(role).isEmpty())
              : positions.stream().anyMatch(position -> ranked(role, position).isEmpty()))) {
        roles.add(role);
      }
    }
    return roles;
  }

  /** The columns for a role, the likeliest first. Those in one list are equally likely. */
  List<List<Integer>> ranked(ColumnRole role, PositionColumns position) {
    List<List<Integer>> ranks = new ArrayList<>(beside(role, position));
    if (!given.containsKey(role)) {
      // In JSON, the fields of each object around the position: a.b.c.x has a.b.id, then a.id.
      String path = position.prefix();
      for (int dot = path.length(); (dot = path.lastIndexOf('.', dot - 1)) > 0; ) {
        ranks.addAll(within(role, path.substring(0, dot + 1), ""));
      }
    }
    ranks.addAll(plain(role));
    if (role == ColumnRole.ID || role == ColumnRole.TIME || role == ColumnRole.ALT) {
      ranks.addAll(prefixed(role));
    }
    return ranks.stream().distinct().toList();
  }

  /** The columns for a role that share the position's affix: vehicle_id beside vehicle_x. */
  List<List<Integer>> beside(ColumnRole role, PositionColumns position) {
    return (position.prefix() + position.suffix()).isEmpty()
        ? List.of()
        : within(role, position.prefix(), position.suffix());
  }

  /** The columns with the given name, or with the role's usual ones. */
  List<List<Integer>> plain(ColumnRole role) {
    String name = given.get(role);
    if (name == null) {
      return within(role, "", "");
    }
    return Stream.<Predicate<String>>of(name::equals, other -> other.endsWith("." + name))
        .map(this::columns)
        .filter(found -> !found.isEmpty() && !isSkipped(role))
        .limit(1)
        .toList();
  }

  List<List<Integer>> within(ColumnRole role, String prefix, String suffix) {
    List<String> cores =
        names.stream().map(name -> isFree(role, name) ? core(name, prefix, suffix) : "").toList();
    return role.rank(cores);
  }

  /** Whether the column is part of a position, or the likeliest id, time or altitude. */
  boolean isTaken(int column) {
    return positions.stream().anyMatch(position -> position.places().containsValue(column))
        || Stream.concat(Stream.of(ColumnRole.ID, ColumnRole.TIME, ColumnRole.ALT), axes().stream())
            .flatMap(role -> plain(role).stream().limit(1))
            .anyMatch(rank -> rank.contains(column));
  }

  boolean isGiven(ColumnRole role) {
    return given.containsKey(role);
  }

  private static String core(String name, String prefix, String suffix) {
    return name.length() > prefix.length() + suffix.length()
            && name.startsWith(prefix)
            && name.endsWith(suffix)
        ? name.substring(prefix.length(), name.length() - suffix.length())
        : "";
  }

  /** The columns that end in one of the role's usual names, such as timestep_time. */
  private List<List<Integer>> prefixed(ColumnRole role) {
    return role.rankEndings(
        names.stream()
            .map(name -> isFree(role, name) && !ColumnRole.anyFits(name) ? name : "")
            .toList());
  }

  private boolean isFree(ColumnRole role, String name) {
    return !given.containsKey(role) && !given.containsValue(name);
  }

  private boolean isSkipped(ColumnRole role) {
    return TraceColumns.SKIP.contains(given.getOrDefault(role, "not skipped"));
  }

  private List<Integer> columns(Predicate<String> fits) {
    return IntStream.range(0, names.size()).filter(i -> fits.test(names.get(i))).boxed().toList();
  }

  /** The roles of the position: x and y, unless others were given or lat and lon are the only. */
  List<ColumnRole> axes() {
    List<ColumnRole> chosen = given.keySet().stream().filter(role -> !isSkipped(role)).toList();
    boolean onlyDegrees =
        !givesPosition()
            && (plain(ColumnRole.X).isEmpty() || plain(ColumnRole.Y).isEmpty())
            && !(plain(ColumnRole.LAT).isEmpty() && plain(ColumnRole.LON).isEmpty());
    return ColumnRole.axesWith(onlyDegrees ? List.of(ColumnRole.LAT) : chosen);
  }

  private boolean givesPosition() {
    return given.keySet().stream()
        .anyMatch(role -> !isSkipped(role) && (ColumnRole.AXES.contains(role) || role.isWhole()));
  }

  private List<PositionColumns> findPositions(@Nullable Row above) {
    Map<ColumnRole, Integer> places = new EnumMap<>(ColumnRole.class);
    axes()
        .forEach(axis -> plain(axis).stream().limit(1).forEach(at -> places.put(axis, at.get(0))));
    if (places.size() == axes().size()) {
      List<PositionColumns> named =
          above == null || givesPosition() ? List.of() : PositionColumns.underNames(above, row);
      int first = Collections.min(places.values());
      return named.isEmpty()
          ? List.of(new PositionColumns(path(first), "", places, row, first))
          : named;
    } else if (givesPosition()) {
      return List.of();
    }
    List<PositionColumns> found = PositionColumns.withAffixes(row);
    if (found.isEmpty()) {
      found = wholePosition();
    }
    return found.isEmpty() ? PositionColumns.underMergedNames(row) : found;
  }

  private List<PositionColumns> wholePosition() {
    for (ColumnRole role : ColumnRole.WHOLE) {
      List<Integer> columns =
          Stream.concat(plain(role).stream(), prefixed(role).stream())
              .findFirst()
              .orElse(List.of());
      if (!columns.isEmpty()) {
        return columns.stream()
            .map(at -> new PositionColumns(stem(at), "", Map.of(role, at), row, at))
            .toList();
      }
    }
    return List.of();
  }

  private String path(int column) {
    return names.get(column).replaceFirst("[^.]*$", "");
  }

  private String stem(int column) {
    return ColumnRole.anyFits(names.get(column))
        ? ""
        : ColumnRole.withoutUnit(names.get(column)).replaceFirst("[a-z]*$", "");
  }
}
