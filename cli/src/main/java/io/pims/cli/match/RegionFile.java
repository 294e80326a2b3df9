package io.pims.cli.match;

import io.pims.cli.table.Row;
import io.pims.cli.table.Table;
import io.pims.match.Ranges;
import io.pims.match.Regions;
import io.pims.match.Role;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The regions of a user's file, numbered in the order in which their names first appear. */
final class RegionFile {
  private static final Pattern NO_LOWER_BOUND = Pattern.compile("(?i)\\s*(-inf(inity)?)?\\s*");
  private static final Pattern NO_UPPER_BOUND = Pattern.compile("(?i)\\s*(\\+?inf(inity)?)?\\s*");
  private static final Pattern DIGITS = Pattern.compile("[-+]?\\d+");
  private static final double GREATEST_EXACT_WHOLE = 0x1p53;

  private final RegionColumns columns;
  private final Regions regions;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private @Nullable String warning;

  private RegionFile(RegionColumns columns, Ranges ranges) {
    this.columns = columns;
    regions = new Regions(columns.dimensions(), ranges);
  }

  static RegionFile read(Path path, Ranges ranges) {
    try (Table table = Table.open(path)) {
      RegionFile file = new RegionFile(RegionColumns.find(table), ranges);
      for (Row row = table.next(); row != null; row = table.next()) {
        file.add(row);
      }
      return file;
    }
  }

  Regions regions() {
    return regions;
  }

  String name(int region) {
    return names.get(region);
  }

  /** Names the first whole number that a double could not hold. */
  Optional<String> warning() {
    return Optional.ofNullable(warning);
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
    return numbers.computeIfAbsent(
        row.text(columns.region()),
        name -> {
          names.add(name);
          return names.size() - 1;
        });
  }

  private Role role(Row row) {
    return switch (row.text(columns.role()).strip().toLowerCase(Locale.ROOT)) {
      case "publisher" -> Role.PUBLISHER;
      case "subscriber" -> Role.SUBSCRIBER;
      default -> throw row.fault(columns.role(), "must be publisher or subscriber");
    };
  }

  private double bound(Row row, int column, Pattern unbounded, double infinity) {
    if (column >= row.size()) {
      throw row.fault(column, "must be there, though it may be empty for no bound");
    }
    String text = row.text(column);
    if (unbounded.matcher(text).matches()) {
      return infinity;
    }
    double bound = row.number(column);
    if (warning == null
        && Math.abs(bound) >= GREATEST_EXACT_WHOLE
        && DIGITS.matcher(text).matches()
        && row.decimal(column).compareTo(new BigDecimal(bound)) != 0) {
      warning =
          row.fault(column, "is read as the nearest double, " + new BigDecimal(bound)).getMessage();
    }
    return bound;
  }
}
