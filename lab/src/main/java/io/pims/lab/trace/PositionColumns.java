package io.pims.lab.trace;

import io.pims.lab.table.Row;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The columns of one position, and what their headings share: {@code ball_} in {@code ball_x,
 * ball_y}, or {@code 2} in {@code x2, y2}.
 *
 * @param nameCell the cell of {@code nameRow} that names the object, if the file has columns for
 *     each object
 */
record PositionColumns(
    String prefix, String suffix, Map<ColumnRole, Integer> places, Row nameRow, int nameCell) {
  private static final String AXIS = "(?<axis>[xyz]|latitude|lat|longitude|long|lon|lng)";
  private static final Pattern PREFIXED =
      Pattern.compile(
          "(?<affix>|.*?(?:[\\W_\\d]|[a-z]{3}))??(?:(?:pos|position|location|coord)[\\W_]*)?"
              + AXIS);
  private static final Pattern SUFFIXED =
      Pattern.compile(AXIS + "(?<affix>(?:[\\W_\\d]|[a-z]{3}).*)");
  private static final Pattern NO_POSITION =
      Pattern.compile(
          "(?:.*[\\W_])?(?:v|vel|velocity|speed|acc|accel|acceleration|accuracy|err|error|std|sd"
              + "|sigma|var|size|scale|extent|rot|rotation|orientation|dir|direction|heading|gyro"
              + "|mag|force|delta|offset|min|max)");
  private static final Pattern LOOSE_ENDS = Pattern.compile("^[\\s_.:-]+|[\\s_.:-]+$");

  /** Pairs such as {@code vehicle_x, vehicle_y}, {@code gps.lat, gps.lon} or {@code x1, y1}. */
  static List<PositionColumns> withAffixes(Row header) {
    Map<List<String>, PositionColumns> found = new LinkedHashMap<>();
    for (int column = 0; column < header.size(); column++) {
      for (Pattern form : List.of(PREFIXED, SUFFIXED)) {
        Matcher parts = form.matcher(ColumnRole.withoutUnit(header.name(column)));
        if (parts.matches()) {
          String affix = parts.group("affix") == null ? "" : parts.group("affix");
          List<String> key = form.equals(PREFIXED) ? List.of(affix, "") : List.of("", affix);
          int place = column;
          found
              .computeIfAbsent(
                  key,
                  unused ->
                      new PositionColumns(
                          key.get(0), key.get(1), new EnumMap<>(ColumnRole.class), header, place))
              .places
              .putIfAbsent(ColumnRole.axis(parts.group("axis")), column);
        }
      }
    }
    return found.values().stream()
        .filter(pair -> !NO_POSITION.matcher(trim(pair.prefix + pair.suffix)).matches())
        .filter(PositionColumns::keepOneKind)
        .toList();
  }

  /** A name over two or three columns, as a spreadsheet saves merged cells. */
  static List<PositionColumns> underMergedNames(Row header) {
    List<PositionColumns> found = new ArrayList<>();
    for (int column = 0; column < header.size(); column++) {
      boolean mayBeCut = column + 1 == header.size() && found.isEmpty();
      if (!header.isBlank(column)
          && header.isBlank(column + 1)
          && !mayBeCut
          && !ColumnRole.anyFits(header.name(column))) {
        Map<ColumnRole, Integer> places = new EnumMap<>(ColumnRole.class);
        places.put(ColumnRole.X, column);
        places.put(ColumnRole.Y, column + 1);
        if (header.isBlank(column + 2)
            && (found.isEmpty() || found.get(0).places.containsKey(ColumnRole.Z))) {
          places.put(ColumnRole.Z, column + 2);
        }
        found.add(new PositionColumns("", "", places, header, column));
      }
    }
    return found.size() > 1 ? found : List.of();
  }

  /** Repeated headings, such as {@code x, y, x, y}, each pair with its name in the row above. */
  static List<PositionColumns> underNames(Row above, Row header) {
    List<PositionColumns> found = new ArrayList<>();
    for (int column = 0; column < header.size(); column++) {
      if (!above.isBlank(column)
          && (column == 0 || !above.name(column).equals(above.name(column - 1)))) {
        found.add(new PositionColumns("", "", new EnumMap<>(ColumnRole.class), above, column));
      }
      for (ColumnRole axis : ColumnRole.AXES) {
        if (!found.isEmpty() && axis.fits(header.name(column))) {
          found.get(found.size() - 1).places.putIfAbsent(axis, column);
        }
      }
    }
    found.removeIf(pair -> !pair.keepOneKind());
    return found.size() > 1 ? found : List.of();
  }

  /** The object's name as the file spells it. */
  String name() {
    String cell = nameRow.plainText(nameCell);
    if (!suffix.isEmpty()) {
      int start = nameRow.name(nameCell).indexOf(suffix, 1);
      return trim(cell.substring(start, Math.min(cell.length(), start + suffix.length())));
    }
    return prefix.isEmpty()
        ? nameRow.text(nameCell)
        : trim(cell.substring(0, Math.min(cell.length(), prefix.length())));
  }

  int firstColumn() {
    return places.values().iterator().next();
  }

  /** Refuses a second column with a coordinate's heading, such as {@code car_x} in another unit. */
  void refuseRepeats() {
    if ((prefix + suffix).isEmpty()) {
      return;
    }
    List<String> names = nameRow.names().stream().map(ColumnRole::withoutUnit).toList();
    for (int column : places.values()) {
      int last = names.lastIndexOf(names.get(column));
      if (last != column) {
        throw nameRow.fault(last, "must not repeat column " + (column + 1) + "; rename one");
      }
    }
  }

  /** Keeps x, y and z if both x and y are there, and else lat and lon. False if neither pair is. */
  private boolean keepOneKind() {
    boolean planar = places.containsKey(ColumnRole.X) && places.containsKey(ColumnRole.Y);
    places.keySet().removeIf(axis -> planar == (axis == ColumnRole.LAT || axis == ColumnRole.LON));
    return places.size() > 1;
  }

  private static String trim(String affix) {
    return LOOSE_ENDS.matcher(affix).replaceAll("");
  }
}
