package io.pims.lab.trace;

import io.pims.client.Vector;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the position in one set of columns: x, y and z, or else longitude, latitude and altitude in
 * metres, which is NaN where a row leaves it out.
 */
final class PositionReader {
  /** Latitude 0, longitude 0 is a real place in a file that comes within this many degrees. */
  private static final double NEAR_ZERO_DEGREES = 5;

  private final TableReader table;
  private final TraceColumns columns;
  private final Consumer<String> warnings;
  private final @Nullable AltitudeUnit unit;
  private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
  private final boolean zeroIsNoFix;
  private boolean fine;
  private boolean warnedOfUnit;

  PositionReader(
      TableReader table,
      TraceColumns columns,
      @Nullable AltitudeUnit given,
      Optional<Row> units,
      Consumer<String> warnings) {
    this.table = table;
    this.columns = columns;
    this.warnings = warnings;
    if (given != null
        && !(columns.inDegrees() && (columns.has(ColumnRole.ALT) || columns.isWhole()))) {
      throw new WrongInputException(
          "--altitude-unit needs an altitude beside lat and lon; name it with --columns alt=NAME");
    }
    unit = given != null ? given : unitInFile(units).orElse(null);
    zeroIsNoFix = columns.inDegrees() && staysFarFromZero(table.sample());
  }

  /** AIS reports a missing position as latitude 91 and longitude 181. */
  static boolean isUnavailable(double latitude, double longitude) {
    return latitude == 91 && longitude == 181;
  }

  /** Null if the row has no position. */
  @Nullable Vector read(Row row) {
    List<Double> numbers = numbers(row);
    if (numbers.isEmpty()) {
      return null;
    }
    double x = numbers.get(0);
    double y = numbers.get(1);
    if (!columns.inDegrees()) {
      xs.accept(x);
      ys.accept(y);
      fine |= Math.abs(x * 1e3 - Math.rint(x * 1e3)) > 1e-6;
      double z = height(row, ColumnRole.Z, numbers);
      return Vector.of(
          coordinate(x, row, ColumnRole.X),
          coordinate(y, row, ColumnRole.Y),
          Double.isNaN(z) ? 0 : coordinate(z, row, ColumnRole.Z));
    } else if (isUnavailable(y, x) || (zeroIsNoFix && x == 0 && y == 0)) {
      return null;
    }
    double latitude = within(-90, 90, y, row, columns.ofAxis(ColumnRole.LAT));
    // Longitudes also come counted from 0 to 360.
    double longitude = within(-180, 360, x, row, columns.ofAxis(ColumnRole.LON));
    return Vector.of(longitude, latitude, altitude(row, numbers));
  }

  /** Whether x and y fit on the globe, and are too close together to be in the aura's unit. */
  boolean looksLikeDegrees(double aura) {
    double reachX = Math.max(-xs.getMin(), xs.getMax());
    double reachY = Math.max(-ys.getMin(), ys.getMax());
    double reach = Math.max(reachX, reachY);
    double span = Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
    return span > 0
        && reach <= 180
        && Math.min(reachX, reachY) <= 90
        && ((span < 1 && reach > Math.max(1, 10 * span)) || (fine && span <= 4 * aura));
  }

  static double within(double least, double most, double value, Row row, int column) {
    if (value < least || value > most) {
      throw row.fault(column, "must be from " + (long) least + " to " + (long) most);
    }
    return value;
  }

  /** East before north; none if the row has no position. */
  private List<Double> numbers(Row row) {
    if (!columns.hasPosition(row)) {
      return List.of();
    }
    int east = columns.ofAxis(columns.inDegrees() ? ColumnRole.LON : ColumnRole.X);
    int north = columns.ofAxis(columns.inDegrees() ? ColumnRole.LAT : ColumnRole.Y);
    if (!columns.isWhole()) {
      return List.of(row.number(east), row.number(north));
    }
    List<Double> numbers = new ArrayList<>(row.position(east));
    if (columns.has(ColumnRole.LATLON) && !numbers.isEmpty()) {
      Collections.swap(numbers, 0, 1);
    }
    return numbers;
  }

  private double altitude(Row row, List<Double> numbers) {
    if (unit != null) {
      if (columns.gives(row, ColumnRole.ALT) && !row.isNumber(columns.of(ColumnRole.ALT))) {
        throw row.fault(
            columns.of(ColumnRole.ALT), "must be a number, or be left out with --columns alt=_");
      }
      return coordinate(height(row, ColumnRole.ALT, numbers) * unit.metres(), row, ColumnRole.ALT);
    }
    if (!warnedOfUnit && (columns.gives(row, ColumnRole.ALT) || numbers.size() > 2)) {
      warnedOfUnit = true;
      warnings.accept(
          row.remark(
              columns.ofAxis(ColumnRole.ALT),
              "has an altitude of unknown unit, which is left out; give --altitude-unit m, ft or km"));
    }
    return 0;
  }

  private double height(Row row, ColumnRole role, List<Double> numbers) {
    if (columns.has(role)) {
      return columns.gives(row, role) ? row.number(columns.of(role)) : Double.NaN;
    }
    return numbers.size() > 2 ? numbers.get(2) : Double.NaN;
  }

  private double coordinate(double value, Row row, ColumnRole axis) {
    return within(-Trace.LARGEST_SIZE, Trace.LARGEST_SIZE, value, row, columns.ofAxis(axis));
  }

  private Optional<AltitudeUnit> unitInFile(Optional<Row> units) {
    if (!columns.has(ColumnRole.ALT)) {
      // GeoJSON's third coordinate is in metres.
      return Optional.of(AltitudeUnit.M)
          .filter(
              metres ->
                  columns.has(ColumnRole.LONLAT)
                      && table
                          .heading(columns.of(ColumnRole.LONLAT))
                          .endsWith("geometry.coordinates"));
    }
    int column = columns.of(ColumnRole.ALT);
    return AltitudeUnit.in(table.heading(column))
        .or(() -> units.flatMap(row -> AltitudeUnit.in(row.name(column))));
  }

  /** Receivers without a fix report 0, 0, which in most files is far from every other position. */
  private boolean staysFarFromZero(List<Row> sample) {
    return sample.stream()
            .map(this::numbers)
            .filter(numbers -> !numbers.isEmpty())
            .mapToDouble(numbers -> Math.hypot(numbers.get(0), numbers.get(1)))
            .filter(degrees -> degrees > 0)
            .min()
            .orElse(0)
        > NEAR_ZERO_DEGREES;
  }
}
