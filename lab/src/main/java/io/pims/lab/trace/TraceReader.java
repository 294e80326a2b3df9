package io.pims.lab.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.client.Vector;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.NameIndex;
import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import io.pims.wire.Excerpt;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks each row of a trace, and gathers them into a {@link Trace}. */
final class TraceReader {

  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|summe|sum|gesamt):?");

  private final TableReader table;
  private final TraceColumns columns;
  private final TraceFormat format;
  private final Consumer<String> notes;
  private final NameIndex ids;
  private final TimeColumn times;
  private final SampleColumns samples = new SampleColumns();
  private final Map<Integer, String> types = new HashMap<>();
  private final Map<Integer, Long> firstLinesWithoutAura = new HashMap<>();
  private boolean warnedOfType;

  TraceReader(TableReader table, TraceColumns columns, TraceFormat format, Consumer<String> notes) {
    this.table = table;
    this.columns = columns;
    this.format = format;
    this.notes = notes;
    this.ids = new NameIndex(this::warn);
    this.times = new TimeColumn(columns, format.dates());
  }

  Trace read(boolean timed) {
    if (format.aura() == null && !columns.has(ColumnRole.AURA)) {
      throw new WrongInputException("--aura is needed, since the file has no aura column");
    }
    table.skipUnits(this::holdsUnits, notes);
    Row last = null;
    for (Row row = table.next(); row != null; row = table.next()) {
      add(row);
      last = row;
    }
    if (last == null) {
      throw new WrongInputException(table.name() + ": the file has no rows of movement");
    }
    refuseTotals(last);
    TimeColumn.Order order = times.order(timed);
    String heading = table.heading(columns.of(ColumnRole.TIME));
    double scale = timed ? TimeScale.unitsPerSecond(order, heading, format.fps()) : 1;
    return new Trace(objects(order), samples, order, scale);
  }

  /** With no digit in its time or position, the row below a header can't be movement. */
  private boolean holdsUnits(Row row) {
    return Stream.of(ColumnRole.TIME, ColumnRole.X, ColumnRole.Y, ColumnRole.LAT, ColumnRole.LON)
        .filter(columns::has)
        .noneMatch(role -> row.hasDigit(columns.of(role)));
  }

  /** Refuses a last row of totals, which would pass for one more object. */
  private void refuseTotals(Row last) {
    int row = samples.size() - 1;
    if (TOTAL.matcher(last.text(columns.of(ColumnRole.ID))).matches()
        && IntStream.range(0, row)
            .noneMatch(other -> samples.object(other) == samples.object(row))) {
      throw last.fault("looks like a row of totals; remove it, or put \"# \" in front");
    }
  }

  private void add(Row row) {
    if (row.isBlank(columns.of(ColumnRole.ID))) {
      throw row.fault(columns.of(ColumnRole.ID), "must be an id");
    }
    int object = ids.number(row, columns.of(ColumnRole.ID));
    double aura = size(row, ColumnRole.AURA);
    samples.add(object, times.number(row), position(row), aura, size(row, ColumnRole.MAXSPEED));
    if (Double.isNaN(aura) && format.aura() == null) {
      firstLinesWithoutAura.putIfAbsent(object, row.line());
    }
    if (gives(row, ColumnRole.TYPE)) {
      addType(object, row, columns.of(ColumnRole.TYPE));
    }
  }

  private void addType(int object, Row row, int column) {
    String type = row.text(column);
    String earlier = types.putIfAbsent(object, type);
    long most = Limits.DEFAULT.get(Limit.LABEL_BYTES);
    if (earlier == null && type.getBytes(UTF_8).length > most) {
      throw row.fault(column, "must be at most " + most + " bytes");
    } else if (earlier != null && !earlier.equals(type) && !warnedOfType) {
      warnedOfType = true;
      warn(row.remark(column, "stays " + Excerpt.quoted(earlier) + ", as a type can't change"));
    }
  }

  private List<Trace.TracedObject> objects(TimeColumn.Order order) {
    int count = ids.spellings().size();
    int[] firstRows = new int[count];
    int[] firstFrames = new int[count];
    int[] lastFrames = new int[count];
    Arrays.fill(firstFrames, Integer.MAX_VALUE);
    for (int row = 0; row < samples.size(); row++) {
      int object = samples.object(row);
      int frame = order.frames()[samples.time(row)];
      if (frame <= firstFrames[object]) {
        firstFrames[object] = frame;
        firstRows[object] = row;
      }
      lastFrames[object] = Math.max(lastFrames[object], frame);
    }
    return IntStream.range(0, count)
        .mapToObj(
            object ->
                new Trace.TracedObject(
                    ids.spellings().get(object),
                    types.getOrDefault(object, ""),
                    samples.get(firstRows[object]).aura().orElseGet(() -> defaultAura(object)),
                    lastFrames[object]))
        .toList();
  }

  private double defaultAura(int object) {
    Double aura = format.aura();
    if (aura == null) {
      throw new WrongInputException(
          "%s, line %s: %s starts without an aura; fill it in, or give --aura"
              .formatted(
                  table.name(),
                  firstLinesWithoutAura.get(object),
                  Excerpt.quoted(ids.spellings().get(object))));
    }
    return aura;
  }

  private Vector position(Row row) {
    if (columns.has(ColumnRole.LAT)) {
      // Longitudes also come counted from 0 to 360.
      return Wgs84.earthCentred(
          within(-90, 90, row, ColumnRole.LAT), within(-180, 360, row, ColumnRole.LON));
    }
    return Vector.of(
        coordinate(row, ColumnRole.X),
        coordinate(row, ColumnRole.Y),
        gives(row, ColumnRole.Z) ? coordinate(row, ColumnRole.Z) : 0);
  }

  private double coordinate(Row row, ColumnRole role) {
    return within(-Trace.LARGEST_SIZE, Trace.LARGEST_SIZE, row, role);
  }

  private double size(Row row, ColumnRole role) {
    return gives(row, role) ? within(0, Trace.LARGEST_SIZE, row, role) : Double.NaN;
  }

  private boolean gives(Row row, ColumnRole role) {
    return columns.has(role) && !row.isBlank(columns.of(role));
  }

  private double within(double least, double most, Row row, ColumnRole role) {
    double value = row.number(columns.of(role));
    if (value < least || value > most) {
      throw row.fault(columns.of(role), "must be from " + (long) least + " to " + (long) most);
    }
    return value;
  }

  private void warn(String warning) {
    notes.accept("Warning: " + warning);
  }
}
