package io.pims.lab.region;

import io.pims.lab.table.NameIndex;
import io.pims.lab.table.Row;
import io.pims.lab.table.TableFormat;
import io.pims.lab.table.TableReader;
import io.pims.match.Ranges;
import io.pims.match.RegionMatcher;
import io.pims.match.Regions;
import io.pims.match.Role;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The regions of a user's file, numbered in the order in which their names first appear. */
public final class RegionFile {
  /** The names of two regions that overlap. */
  public record Match(String publisher, String subscriber) {}

  private static final Map<String, Role> ROLES =
      Map.of("publisher", Role.PUBLISHER, "subscriber", Role.SUBSCRIBER);
  private static final Pattern NO_LOWER_BOUND = Pattern.compile("(?i)(-inf(inity)?)?");
  private static final Pattern NO_UPPER_BOUND = Pattern.compile("(?i)(\\+?inf(inity)?)?");
  private static final Pattern DIGITS = Pattern.compile("[-+]?\\d+");
  private static final double GREATEST_EXACT_WHOLE = 0x1p53;

  private final RegionColumns columns;
  private final Regions regions;
  private final Consumer<String> warnings;
  private final NameIndex names;
  private boolean warnedOfRounding;

  private RegionFile(RegionColumns columns, Ranges ranges, Consumer<String> notes) {
    this.columns = columns;
    warnings = text -> notes.accept("Warning: " + text);
    names = new NameIndex(warnings);
    regions = new Regions(columns.dimensions(), ranges);
  }

  public static RegionFile read(
      Path path, TableFormat format, Ranges ranges, Consumer<String> notes) {
    try (TableReader table = TableReader.open(path, format)) {
      RegionFile file = new RegionFile(RegionColumns.find(table), ranges, notes);
      table.skipUnits(file::holdsUnits, notes);
      for (Row row = table.next(); row != null; row = table.next()) {
        file.add(row);
      }
      table.refuseLateFields(RegionColumns::isBound);
      return file;
    }
  }

  /** Every overlap, in the file's order of publishers and then of subscribers. */
  public Stream<Match> matches(RegionMatcher matcher) {
    // A pair is packed into a long, publisher first, since there may be many millions.
    LongList pairs = new LongArrayList();
    matcher.match(regions, (p, s) -> pairs.add((long) p << Integer.SIZE | s));
    pairs.unstableSort(null);
    return pairs
        .longStream()
        .mapToObj(pair -> new Match(name((int) (pair >>> Integer.SIZE)), name((int) pair)));
  }

  private String name(int region) {
    return names.spellings().get(region);
  }

  /**
   * A row of units has no role, and words for bounds. An unbounded region with a misspelt role is
   * not one.
   */
  private boolean holdsUnits(Row row) {
    List<String> cells = row.names();
    List<Integer> bounds = columns.bounds().filter(column -> !row.isBlank(column)).toList();
    return (row.isBlank(columns.role()) || !ROLES.containsKey(cells.get(columns.role())))
        && bounds.stream().noneMatch(row::hasDigit)
        && bounds.stream().anyMatch(column -> !cells.get(column).matches("[-+]?inf(inity)?"));
  }

  private void add(Row row) {
    int region = region(row);
    Role role = role(row);
    double[] lo = new double[columns.dimensions()];
    double[] hi = new double[columns.dimensions()];
    for (int axis = 0; axis < lo.length; axis++) {
      int loColumn = columns.los().get(axis);
      int hiColumn = columns.his().get(axis);
      lo[axis] = bound(row, loColumn, NO_LOWER_BOUND, Double.NEGATIVE_INFINITY);
      hi[axis] = bound(row, hiColumn, NO_UPPER_BOUND, Double.POSITIVE_INFINITY);
      if (hi[axis] < lo[axis]) {
        throw row.fault(hiColumn, "must be at least the lower bound " + row.text(loColumn));
      }
    }
    regions.add(region, role, lo, hi);
  }

  private int region(Row row) {
    if (row.isBlank(columns.region())) {
      throw row.fault(columns.region(), "must name a region");
    }
    return names.number(row, columns.region());
  }

  private Role role(Row row) {
    Role role = ROLES.get(row.plainText(columns.role()).toLowerCase(Locale.ROOT));
    if (role == null) {
      throw row.fault(columns.role(), "must be publisher or subscriber");
    }
    return role;
  }

  private double bound(Row row, int column, Pattern unbounded, double infinity) {
    if (column >= row.size()) {
      throw row.fault(column, "must be there, though it may be empty for no bound");
    }
    String text = row.plainText(column);
    if (unbounded.matcher(text).matches()) {
      return infinity;
    }
    double bound = row.number(column);
    if (!warnedOfRounding
        && Math.abs(bound) >= GREATEST_EXACT_WHOLE
        && DIGITS.matcher(text).matches()
        && row.decimal(column).compareTo(new BigDecimal(bound)) != 0) {
      warnedOfRounding = true;
      warnings.accept(
          row.remark(column, "is read as the nearest double, " + new BigDecimal(bound)));
    }
    return bound;
  }
}
