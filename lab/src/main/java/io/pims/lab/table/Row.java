package io.pims.lab.table;

import io.pims.lab.failure.WrongInputException;
import io.pims.wire.Excerpt;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** One row of a {@link TableReader}. Columns count from 0 here, and from 1 in messages. */
public final class Row {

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
    return cells.stream().map(cell -> Typography.plain(cell).toLowerCase(Locale.ROOT)).toList();
  }

  /** True also past the end of the row. */
  public boolean isBlank(int column) {
    return column >= cells.size() || cells.get(column).isBlank();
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

  /** A fault of the row as a whole. */
  public WrongInputException fault(String complaint) {
    return new WrongInputException(table.name() + ", line " + line + ": " + complaint);
  }
}
