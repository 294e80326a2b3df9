package io.pims.lab.trace;

import io.pims.lab.table.Row;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Works out what the numbers are in a column of whole positions whose heading doesn't say. */
final class CoordinateOrder {
  private static final Pattern ON_EARTH = Pattern.compile("gps|geo(?!m)|location|wgs");
  private static final Pattern FINE = Pattern.compile("[.,]\\d{4}");

  private CoordinateOrder() {}

  static ColumnRole of(List<Row> sample, int column, String heading, Consumer<String> notes) {
    List<Row> rows = sample.stream().filter(row -> row.isPosition(column)).toList();
    boolean latFirst = rows.stream().allMatch(row -> isOnEarth(row.position(column), 0, 1));
    boolean lonFirst = rows.stream().allMatch(row -> isOnEarth(row.position(column), 1, 0));
    if (rows.isEmpty() || (!latFirst && !lonFirst)) {
      return ColumnRole.XY;
    }
    Row first = rows.get(0);
    boolean degrees =
        ON_EARTH.matcher(heading).find()
            || rows.stream().anyMatch(row -> FINE.matcher(row.name(column)).find());
    // Well-known text puts longitude first, and plain text latitude. Lists are written both ways.
    boolean wellKnown = first.name(column).startsWith("point");
    if (!degrees || (latFirst && lonFirst && first.name(column).startsWith("["))) {
      throw first.fault(
          column,
          "could be degrees in either order, or x and y; choose with --columns latlon=%1$s, lonlat=%1$s or xy=%1$s"
              .formatted(heading));
    }
    boolean lonLat = wellKnown || !latFirst;
    notes.accept(
        "Warning: "
            + first.remark(
                column,
                "is taken as %s; if it is not, give --columns %s=%3$s or xy=%3$s"
                    .formatted(
                        lonLat ? "longitude and latitude" : "latitude and longitude",
                        lonLat ? "latlon" : "lonlat",
                        heading)));
    return lonLat ? ColumnRole.LONLAT : ColumnRole.LATLON;
  }

  private static boolean isOnEarth(List<Double> numbers, int latitude, int longitude) {
    return PositionReader.isUnavailable(numbers.get(latitude), numbers.get(longitude))
        || (Math.abs(numbers.get(latitude)) <= 90 && Math.abs(numbers.get(longitude)) <= 180);
  }
}
