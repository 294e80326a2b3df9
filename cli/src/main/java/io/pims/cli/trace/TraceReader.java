package io.pims.cli.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.cli.exit.WrongInputException;
import io.pims.cli.table.Names;
import io.pims.cli.table.Row;
import io.pims.cli.table.Table;
import io.pims.client.Vector;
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

  private final Table table;
  private final Columns columns;
  private final TraceOptions options;
  private final Consumer<String> notes;
  private final Names ids;
  private final Times times;
  private final Samples samples = new Samples();
  private final Map<Integer, String> types = new HashMap<>();
  private final Map<Integer, Long> firstLinesWithoutAura = new HashMap<>();
  private boolean warnedOfType;

  TraceReader(Table table, Columns columns, TraceOptions options, Consumer<String> notes) {
    this.table = table;
    this.columns = columns;
    this.options = options;
    this.notes = notes;
    this.ids = new Names(this::warn);
    this.times = new Times(columns, options.dates);
  }

  Trace read(boolean timed) {
    if (options.aura == null && !columns.has(Role.AURA)) {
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
    Times.Order order = times.order(timed);
    String heading = table.heading(columns.of(Role.TIME));
    double scale = timed ? TimeScale.unitsPerSecond(order, heading, options.fps) : 1;
    return new Trace(subjects(order), samples, order, scale);
  }

  /** With no digit in its time or position, the row below a header can't be movement. */
  private boolean holdsUnits(Row row) {
    return Stream.of(Role.TIME, Role.X, Role.Y, Role.LAT, Role.LON)
        .filter(columns::has)
        .noneMatch(role -> row.hasDigit(columns.of(role)));
  }

  /** Sums of times and positions would pass for one more object. */
  private void refuseTotals(Row last) {
    int row = samples.size() - 1;
    if (TOTAL.matcher(last.text(columns.of(Role.ID))).matches()
        && IntStream.range(0, row)
            .noneMatch(other -> samples.object(other) == samples.object(row))) {
      throw last.fault("looks like a row of totals; remove it, or put \"# \" in front");
    }
  }

  private void add(Row row) {
    if (row.isBlank(columns.of(Role.ID))) {
      throw row.fault(columns.of(Role.ID), "must be an id");
    }
    int object = ids.number(row, columns.of(Role.ID));
    double aura = size(row, Role.AURA);
    samples.add(object, times.number(row), position(row), aura, size(row, Role.MAXSPEED));
    if (Double.isNaN(aura) && options.aura == null) {
      firstLinesWithoutAura.putIfAbsent(object, row.line());
    }
    if (gives(row, Role.TYPE)) {
      addType(object, row, columns.of(Role.TYPE));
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

  private List<Trace.Subject> subjects(Times.Order order) {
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
                new Trace.Subject(
                    ids.spellings().get(object),
                    types.getOrDefault(object, ""),
                    samples.get(firstRows[object]).aura().orElseGet(() -> defaultAura(object)),
                    lastFrames[object]))
        .toList();
  }

  private double defaultAura(int object) {
    if (options.aura == null) {
      throw new WrongInputException(
          "%s, line %s: %s starts without an aura; fill it in, or give --aura"
              .formatted(
                  table.name(),
                  firstLinesWithoutAura.get(object),
                  Excerpt.quoted(ids.spellings().get(object))));
    }
    return options.aura;
  }

  private Vector position(Row row) {
    if (columns.has(Role.LAT)) {
      // Longitudes also come counted from 0 to 360.
      return Wgs84.earthCentred(within(-90, 90, row, Role.LAT), within(-180, 360, row, Role.LON));
    }
    return Vector.of(
        coordinate(row, Role.X),
        coordinate(row, Role.Y),
        gives(row, Role.Z) ? coordinate(row, Role.Z) : 0);
  }

  private double coordinate(Row row, Role role) {
    return within(-Trace.LARGEST_SIZE, Trace.LARGEST_SIZE, row, role);
  }

  private double size(Row row, Role role) {
    return gives(row, role) ? within(0, Trace.LARGEST_SIZE, row, role) : Double.NaN;
  }

  private boolean gives(Row row, Role role) {
    return columns.has(role) && !row.isBlank(columns.of(role));
  }

  private double within(double least, double most, Row row, Role role) {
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
