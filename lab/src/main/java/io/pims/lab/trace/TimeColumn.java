package io.pims.lab.trace;

import static java.util.Objects.requireNonNull;

import io.pims.lab.table.Row;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the times of one file and puts them in order. Every row must have the same kind of time.
 * Dates such as 01/02/2024 are read in every order that fits all of them, and are refused only if
 * the order would change the result.
 */
final class TimeColumn {
  private static final String NUMBER = "a number";
  private static final Pattern CLOCK_ALONE = Pattern.compile("\\d+:");
  private static final Pattern DOTTED_DATE = Pattern.compile("\\d\\d?\\.");

  /**
   * The distinct times in order.
   *
   * @param frames for each number that {@link #number} gave, the index of its time
   * @param elapsed for each time, how long after the first it is, in the file's unit or in seconds
   * @param origin the first time's value if times are numbers, whose unit is unknown
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed, and as long as the file.
  record Order(int[] frames, List<String> spellings, double[] elapsed, OptionalDouble origin) {}

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> spellings = new ArrayList<>();
  private final Map<DateOrder, List<BigDecimal>> readings = new EnumMap<>(DateOrder.class);
  private @Nullable String kind;
  private long firstLine;
  private @Nullable Row firstOpenDate;
  private int openDateColumn;

  TimeColumn(@Nullable DateOrder given) {
    for (DateOrder order : given == null ? List.of(DateOrder.values()) : List.of(given)) {
      readings.put(order, new ArrayList<>());
    }
  }

  /** Numbers the row's time. Rows whose time is spelled alike get the same number. */
  int number(Row row, TraceColumns columns) {
    int column = columns.of(ColumnRole.TIME);
    String spelling = row.text(column);
    // A date column beside a full date and time, or beside a frame number, adds nothing.
    boolean twoCells =
        columns.has(ColumnRole.DATE) && CLOCK_ALONE.matcher(row.plainText(column)).lookingAt();
    if (twoCells) {
      spelling = row.text(columns.of(ColumnRole.DATE)) + " " + spelling;
    }
    Integer known = numbers.putIfAbsent(spelling, spellings.size());
    if (known != null) {
      return known;
    }
    if (twoCells) {
      int date = columns.of(ColumnRole.DATE);
      addTimestamp(row.plainText(date) + " " + row.plainText(column), row, date);
    } else if (row.isNumber(column)) {
      requireKind(NUMBER, row, column);
      BigDecimal value = row.decimal(column);
      readings.values().forEach(values -> values.add(value));
    } else {
      addTimestamp(row.plainText(column), row, column);
    }
    spellings.add(spelling);
    return spellings.size() - 1;
  }

  /** With {@code timed}, the gaps between times must be certain, and not only their order. */
  Order order(boolean timed) {
    List<Order> orders = readings.values().stream().distinct().map(this::sort).toList();
    Order first = orders.get(0);
    for (Order other : orders) {
      if (!Arrays.equals(first.frames(), other.frames())
          || (timed && !Arrays.equals(first.elapsed(), other.elapsed()))) {
        throw requireNonNull(firstOpenDate)
            .fault(
                openDateColumn,
                "could be read in more than one order; choose with --dates " + openOrders());
      }
    }
    return first;
  }

  private void addTimestamp(String text, Row row, int column) {
    Timestamp timestamp =
        Timestamp.parse(text)
            .orElseThrow(
                () -> row.fault(column, "must be a number or a time such as 2020-06-30T14:05:00"));
    requireKind(timestamp.kind(), row, column);
    if (readings.size() > 1 && DOTTED_DATE.matcher(text).lookingAt()) {
      // No country writes the month first with dots.
      readings.remove(DateOrder.MDY);
    }
    Set<DateOrder> fitting = EnumSet.noneOf(DateOrder.class);
    readings.forEach(
        (order, values) ->
            timestamp
                .read(order)
                .ifPresent(
                    value -> {
                      values.add(value);
                      fitting.add(order);
                    }));
    if (fitting.isEmpty()) {
      boolean narrowed =
          timestamp.orders().size() > 1 && readings.size() < DateOrder.values().length;
      throw row.fault(
          column, "must be a real date" + (narrowed ? " in the order " + openOrders() : ""));
    }
    readings.keySet().retainAll(fitting);
    if (firstOpenDate == null && timestamp.orders().size() > 1) {
      firstOpenDate = row;
      openDateColumn = column;
    }
  }

  private String openOrders() {
    return readings.keySet().stream().map(DateOrder::word).collect(Collectors.joining(" or "));
  }

  /** Equal times become one, spelled as the first of them. */
  private Order sort(List<BigDecimal> values) {
    int[] sorted = IntStream.range(0, values.size()).toArray();
    IntArrays.mergeSort(sorted, (a, b) -> values.get(a).compareTo(values.get(b)));
    BigDecimal origin = values.get(sorted[0]);
    int[] frames = new int[sorted.length];
    List<String> labels = new ArrayList<>();
    DoubleList elapsed = new DoubleArrayList();
    for (int i = 0; i < sorted.length; i++) {
      BigDecimal value = values.get(sorted[i]);
      if (i == 0 || value.compareTo(values.get(sorted[i - 1])) != 0) {
        labels.add(spellings.get(sorted[i]));
        elapsed.add(value.subtract(origin, MathContext.DECIMAL64).doubleValue());
      }
      frames[sorted[i]] = labels.size() - 1;
    }
    return new Order(
        frames,
        labels,
        elapsed.toDoubleArray(),
        NUMBER.equals(kind) ? OptionalDouble.of(origin.doubleValue()) : OptionalDouble.empty());
  }

  private void requireKind(String found, Row row, int column) {
    if (kind == null) {
      kind = found;
      firstLine = row.line();
    } else if (!kind.equals(found)) {
      throw row.fault(column, "must be " + kind + " as on line " + firstLine);
    }
  }
}
