package io.pims.cli.replay;

import io.pims.cli.exit.WrongInputException;
import io.pims.cli.table.Row;
import io.pims.cli.table.Table;
import io.pims.client.Vector;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A file's movement in order of time.
 *
 * @param lastFrames for each id, the index of the frame with its last row
 */
record Trace(List<Frame> frames, Map<String, Integer> lastFrames) {
  static final double LARGEST_SIZE = (double) Limits.DEFAULT.get(Limit.MAGNITUDE);

  /** The rows of one time, which is spelled as in the first of them. */
  record Frame(String time, Map<String, Vector> positions) {}

  static Trace read(Table table, Columns columns) {
    Times times = new Times();
    Map<BigDecimal, Frame> byTime = new TreeMap<>();
    Map<String, String> sharedIds = new HashMap<>();
    for (Row row = table.next(); row != null; row = table.next()) {
      if (row.isBlank(columns.of(Role.ID))) {
        throw row.fault(columns.of(Role.ID), "must be an id");
      }
      String id = sharedIds.computeIfAbsent(row.text(columns.of(Role.ID)), first -> first);
      String time = row.text(columns.of(Role.TIME));
      byTime
          .computeIfAbsent(
              times.read(row, columns.of(Role.TIME)), t -> new Frame(time, new LinkedHashMap<>()))
          .positions()
          .put(id, position(row, columns));
    }
    if (byTime.isEmpty()) {
      throw new WrongInputException(table.name() + ": the file has no rows of movement");
    }
    List<Frame> frames = List.copyOf(byTime.values());
    Map<String, Integer> lastFrames = new HashMap<>();
    for (int i = 0; i < frames.size(); i++) {
      for (String id : frames.get(i).positions().keySet()) {
        lastFrames.put(id, i);
      }
    }
    return new Trace(frames, lastFrames);
  }

  private static Vector position(Row row, Columns columns) {
    if (columns.has(Role.LAT)) {
      // Longitudes also come counted from 0 to 360.
      return Wgs84.earthCentred(
          within(-90, 90, row, columns.of(Role.LAT)), within(-180, 360, row, columns.of(Role.LON)));
    }
    boolean flat = !columns.has(Role.Z) || row.isBlank(columns.of(Role.Z));
    return Vector.of(
        coordinate(row, columns.of(Role.X)),
        coordinate(row, columns.of(Role.Y)),
        flat ? 0 : coordinate(row, columns.of(Role.Z)));
  }

  private static double coordinate(Row row, int column) {
    return within(-LARGEST_SIZE, LARGEST_SIZE, row, column);
  }

  private static double within(double least, double most, Row row, int column) {
    double value = row.number(column);
    if (value < least || value > most) {
      throw row.fault(column, "must be from " + (long) least + " to " + (long) most);
    }
    return value;
  }
}
