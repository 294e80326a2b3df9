package io.pims.lab.table;

import io.pims.lab.failure.WrongInputException;
import io.pims.wire.Excerpt;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One row of a {@link TableReader}. Columns count from 0 here, and from 1 in messages. */
public final class Row {
  static final int MAX_COORDINATES = 3;

  private static final Pattern NO_VALUE =
      Pattern.compile(
          "(?i)|[-+]?nan|#?n/?a|<na>|null|none|nil|missing|undefined|\\\\n|[-?.\u2013\u2014]+");
  private static final Pattern BRACKETS =
      Pattern.compile("(?i)^(point\\s*z?)?\\s*[(\\[]\\s*|\\s*[)\\]]$|^point empty$");
  // A comma is a decimal mark only where a semicolon or a blank separates the coordinates.
  private static final Pattern WIDE_GAP = Pattern.compile("\\s*;\\s*|\\s*,?\\s+");

  private final TableReader table;
  private final long line;
  private final List<String> cells;

  Row(TableReader table, long line, List<String> cells) {
    this.table = table;
    this.line = line;
    this.cells = cells;
  }

  /** The line on which the row starts, from 1. */
  public long line() {
    return line;
  }

  public int size() {
    return cells.size();
  }

  /** The cells trimmed and in lower case, as a header's names are compared. */
  public List<String> names() {
    return IntStream.range(0, size()).mapToObj(this::name).toList();
  }

  /** The cell in lower case, whatever its encoding; empty past the row's end. */
  public String name(int column) {
    return isBlank(column) ? "" : Typography.plain(cells.get(column)).toLowerCase(Locale.ROOT);
  }

  /** True also past the end of the row. */
  public boolean isBlank(int column) {
    return column >= cells.size() || cells.get(column).isBlank();
  }

  /** Whether the cell is blank, or says that it has no value, as NaN, NA and null do. */
  public boolean isMissing(int column) {
    return isBlank(column) || saysNoValue(cells.get(column));
  }

  /** Whether the cell holds a whole position, such as "50.1,4.2", "[1, 2, 3]" or "POINT (4 50)". */
  public boolean isPosition(int column) {
    List<String> parts = parts(column);
    return parts.size() > 1
        && parts.size() <= MAX_COORDINATES
        && parts.stream().allMatch(NumberParser::isPlain);
  }

  /** The two or three numbers of a whole position; none if the cell says that it has none. */
  public List<Double> position(int column) {
    if (isPosition(column)) {
      return parts(column).stream().map(part -> Double.valueOf(part.replace(',', '.'))).toList();
    } else if (parts(column).stream().allMatch(Row::saysNoValue)) {
      return List.of();
    }
    throw fault(column, "must be two or three numbers, such as \"50.1,4.2\"");
  }

  public boolean isNumber(int column) {
    return column < cells.size() && NumberParser.looksNumeric(cells.get(column));
  }

  public boolean hasDigit(int column) {
    return column < cells.size() && cells.get(column).codePoints().anyMatch(Character::isDigit);
  }

  /** The cell without the blanks around it, unless they were quoted; empty past the row's end. */
  public String text(int column) {
    String cell = column < cells.size() ? cells.get(column) : "";
    if (cell.indexOf(TextFile.UNDECODABLE) >= 0) {
      throw fault(column, "is in another encoding; name it, as in --encoding windows-1252");
    }
    return cell;
  }

  /** The cell trimmed, with full-width letters and typographic signs and spaces as ASCII. */
  public String plainText(int column) {
    return Typography.plain(text(column));
  }

  /** A finite number. */
  public double number(int column) {
    double number = Double.parseDouble(table.numbers().normalise(this, column));
    if (Double.isInfinite(number)) {
      throw fault(column, "must be a finite number");
    }
    return number;
  }

  /** A number with all of its digits, such as a time in nanoseconds. */
  public BigDecimal decimal(int column) {
    try {
      return new BigDecimal(table.numbers().normalise(this, column));
    } catch (NumberFormatException hugeExponent) {
      throw fault(column, "must be a finite number");
    }
  }

  /** Reads as {@code FILE, line 3, column 2 (x): must be a number, got "abc"}. */
  public WrongInputException fault(int column, String complaint) {
    return new WrongInputException(remark(column, complaint));
  }

  /** The text of a {@link #fault}, for a warning. */
  public String remark(int column, String complaint) {
    String cell = column < cells.size() ? cells.get(column) : "";

    return "%s, line %s, %s: %s, got %s"
        .formatted(
            table.name(),
            line,
            table.describeColumn(column),
            complaint,
            cell.isEmpty() ? "nothing" : Excerpt.quoted(cell.replace(TextFile.UNDECODABLE, '?')));
  }

  List<String> cells() {
    return cells;
  }

  private List<String> parts(int column) {
    String cell = isBlank(column) ? "" : Typography.plain(cells.get(column));
    String bare = BRACKETS.matcher(cell).replaceAll("");
    String[] parts = WIDE_GAP.split(bare, -1);
    return List.of(parts.length > 1 ? parts : bare.split(",", -1));
  }

  private static boolean saysNoValue(String cell) {
    return (cell.isEmpty() || !Character.isDigit(cell.charAt(cell.length() - 1)))
        && NO_VALUE.matcher(Typography.plain(cell)).matches();
  }

  /** A fault of the row as a whole. */
  public WrongInputException fault(String complaint) {
    return new WrongInputException(table.name() + ", line " + line + ": " + complaint);
  }
}
