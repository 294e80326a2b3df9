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
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Checks each row of a trace, and gathers them into a {@link Trace}. */
final class TraceReader {
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|summe|sum|gesamt):?");

  /** The name of a field that would have changed the result, had it been a column. */
  private static final Pattern TELLING_FIELD =
      Pattern.compile(
          "(?:.*[\\W_])?(?:[xyz]|lat|latitude|alt|altitude|ele|elevation|aura|radius)(?:[\\W_]+(?:k?m|ft)\\W*)?");

  private final TableReader table;
  private final List<TraceColumns> layout;
  private final TraceColumns firstColumns;
  private final TraceFormat format;
  private final Consumer<String> notes;
  private final NameIndex ids;
  private final TimeColumn times;
  private final SampleColumns samples;
  private final Map<Integer, String> types = new HashMap<>();
  private final Map<Integer, Long> firstLinesWithoutAura = new HashMap<>();
  private final Map<Integer, Sighting> latest = new HashMap<>();
  private final Tally withoutPosition = new Tally();
  private final Tally withoutAltitude = new Tally();
  private long emptyPairs;
  private boolean warnedOfType;

  /** When an object was last read, and from which columns. */
  private record Sighting(int time, TraceColumns columns) {}

  /** Counts rows, and keeps the line of the first. */
  private static final class Tally {
    private long count;
    private long firstLine;

    void add(Row row) {
      if (count++ == 0) {
        firstLine = row.line();
      }
    }

    String describe(String lacking) {
      return "%s %s with no %s, first on line %s"
          .formatted(count, count == 1 ? "row" : "rows", lacking, firstLine);
    }
  }

  TraceReader(TableReader table, TraceFormat format, Consumer<String> notes) {
    this.table = table;
    this.format = format;
    this.notes = notes;
    this.layout = TraceColumns.find(table, format.columns(), notes);
    this.firstColumns = layout.get(0);
    this.ids = new NameIndex(this::warn);
    this.times = new TimeColumn(format.dates());
    this.samples = new SampleColumns(firstColumns.inDegrees());
    if (layout.stream().anyMatch(columns -> columns.inDegrees() != firstColumns.inDegrees())) {
      throw new WrongInputException(
          table.name() + ": has both degrees and x and y; name the position with --columns");
    }
  }

  Trace read(boolean timed) {
    notes.accept(
        "Reading "
            + firstColumns.describe(table)
            + (layout.size() > 1
                ? ", and " + (layout.size() - 1) + " more like it in each row"
                : ""));
    if (format.aura() == null && !firstColumns.has(ColumnRole.AURA)) {
      throw new WrongInputException("--aura is needed, since the file has no aura column");
    }
    Optional<Row> units =
        table.skipUnits(row -> layout.stream().allMatch(columns -> columns.holdsUnits(row)), notes);
    List<PositionReader> positions =
        layout.stream()
            .map(each -> new PositionReader(table, each, format.altitudeUnit(), units, this::warn))
            .toList();
    Row last = null;
    for (Row row = table.next(); row != null; row = table.next()) {
      if (addAll(row, positions)) {
        last = row;
      } else {
        withoutPosition.add(row);
      }
    }
    table.refuseLateFields(field -> TELLING_FIELD.matcher(field).matches());
    reportGaps();
    if (last == null) {
      throw new WrongInputException(table.name() + ": the file has no rows of movement");
    }
    refuseTotals(last);
    TimeColumn.Order order = times.order(timed);
    String heading = table.heading(firstColumns.of(ColumnRole.TIME));
    double scale = timed ? TimeScale.unitsPerSecond(order, heading, format.fps()) : 1;
    List<Trace.TracedObject> objects = objects(order);
    if (positions.stream().allMatch(each -> each.looksLikeDegrees(objects.get(0).aura()))) {
      warn(
          "x and y look like degrees, but are taken in the aura's unit; if they are degrees, name"
              + " them as lon and lat, as in --columns lon=x,lat=y");
    }
    if (objects.size() == samples.size() && order.spellings().size() > 1) {
      reportStillness();
    }
    return new Trace(objects, samples, order, scale);
  }

  /** Adds each position in the row. False if it has none. */
  private boolean addAll(Row row, List<PositionReader> positions) {
    int before = samples.size();
    for (int i = 0; i < layout.size(); i++) {
      Vector position = positions.get(i).read(row);
      if (position != null) {
        add(row, layout.get(i), position);
      } else if (!layout.get(i).has(ColumnRole.ID)) {
        emptyPairs++;
      }
    }
    return samples.size() > before;
  }

  /** With a time beside each position, as in x0, y0, t0, the "objects" were really rows. */
  private void reportStillness() {
    if (layout.stream()
        .anyMatch(each -> each.of(ColumnRole.TIME) != firstColumns.of(ColumnRole.TIME))) {
      throw new WrongInputException(table.name() + ": " + HeaderAdvice.UNREADABLE);
    } else if (layout.size() == 1) {
      warn("no id is in two rows, so nothing moves; name another column with --columns id=NAME");
    }
  }

  private void reportGaps() {
    if (withoutPosition.count > 0) {
      notes.accept("Passing over " + withoutPosition.describe("position"));
    }
    if (emptyPairs > 0) {
      notes.accept("Passing over the objects' empty positions: " + emptyPairs);
    }
    if (withoutAltitude.count > 0 && withoutAltitude.count < samples.size()) {
      warn(
          withoutAltitude.describe("altitude")
              + "; an object keeps its last, or is at 0 if it has none");
    }
  }

  /** Refuses a last row of totals, which would pass for one more object. */
  private void refuseTotals(Row last) {
    int row = samples.size() - 1;
    if (firstColumns.has(ColumnRole.ID)
        && TOTAL.matcher(last.text(firstColumns.of(ColumnRole.ID))).matches()
        && IntStream.range(0, row)
            .noneMatch(other -> samples.object(other) == samples.object(row))) {
      throw last.fault("looks like a row of totals; remove it, or put \"# \" in front");
    }
  }

  private void add(Row row, TraceColumns columns, Vector position) {
    boolean named = columns.has(ColumnRole.ID);
    int idColumn = named ? columns.of(ColumnRole.ID) : columns.ofAxis(ColumnRole.X);
    if (row.isBlank(idColumn)) {
      throw row.fault(idColumn, "must be an id");
    }
    int object = ids.number(named ? row.text(idColumn) : columns.name(), row, idColumn);
    int time = times.number(row, columns);
    Sighting earlier = layout.size() > 1 ? latest.put(object, new Sighting(time, columns)) : null;
    if (earlier != null && earlier.time() == time && !earlier.columns().equals(columns)) {
      throw row.fault(idColumn, "names two objects at one time; give each an id of its own");
    }
    double aura = size(row, columns, ColumnRole.AURA);
    samples.add(object, time, position, aura, size(row, columns, ColumnRole.MAXSPEED));
    if (Double.isNaN(position.z())) {
      withoutAltitude.add(row);
    }
    if (Double.isNaN(aura) && format.aura() == null) {
      firstLinesWithoutAura.putIfAbsent(object, row.line());
    }
    if (columns.has(ColumnRole.TYPE) && !row.isBlank(columns.of(ColumnRole.TYPE))) {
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

  private static double size(Row row, TraceColumns columns, ColumnRole role) {
    if (!columns.gives(row, role)) {
      return Double.NaN;
    }
    int column = columns.of(role);
    return PositionReader.within(0, Trace.LARGEST_SIZE, row.number(column), row, column);
  }

  private void warn(String warning) {
    notes.accept("Warning: " + warning);
  }
}
