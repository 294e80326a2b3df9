package io.pims.cli.table;

import java.util.regex.Pattern;

/** Reads the numbers of one file, which may use a decimal point or a decimal comma but not both. */
final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+\u2212]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern THOUSANDS = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2},\\d{3}");

  private final Dialect dialect;
  private long firstPointLine;
  private long firstCommaLine;

  Numbers(Dialect dialect) {
    this.dialect = dialect;
  }

  static boolean looksNumeric(String cell) {
    return DECIMAL.matcher(cell.strip()).matches();
  }

  /** The cell as Java spells numbers. */
  String normalise(Row row, int column) {
    String cell = row.text(column).strip();
    if (!looksNumeric(cell)) {
      throw row.fault(column, "must be a number");
    }
    if (cell.indexOf(',') >= 0) {
      if (dialect == Dialect.COMMA && THOUSANDS.matcher(cell).matches()) {
        throw row.fault(column, "must not have a comma that could mark decimals or thousands");
      }
      refuseMixture(row, column, firstPointLine, "point");
      firstCommaLine = firstCommaLine == 0 ? row.line() : firstCommaLine;
    } else if (cell.indexOf('.') >= 0) {
      refuseMixture(row, column, firstCommaLine, "comma");
      firstPointLine = firstPointLine == 0 ? row.line() : firstPointLine;
    }
    return cell.replace(',', '.').replace('\u2212', '-');
  }

  /** With both marks in one file, one of them may be grouping thousands. */
  private static void refuseMixture(Row row, int column, long otherLine, String otherMark) {
    if (otherLine != 0) {
      throw row.fault(
          column, "must use a decimal " + otherMark + " as line " + otherLine + " does");
    }
  }
}
