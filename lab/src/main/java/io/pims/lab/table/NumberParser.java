package io.pims.lab.table;

import io.pims.lab.failure.WrongInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one file, which may use a decimal point or a decimal comma but not both. */
final class NumberParser {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(?:\\d+(?:[.,]\\d*)?|[.,]\\d+)(?:[eE][-+]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}(?<gap>[., '\u2019])\\d{3}(?:\\k<gap>\\d{3}){0,8}"
              + "(?:(?!\\k<gap>)(?<mark>[.,])\\d*)?");
  private static final String ADVICE = "(choose with --decimal point or --decimal comma)";

  private final DecimalMark usual;
  private final @Nullable DecimalMark given;
  private @Nullable DecimalMark found;
  private long foundOnLine;
  private @Nullable WrongInputException ambiguity;

  NumberParser(DecimalMark usual, @Nullable DecimalMark given) {
    this.usual = usual;
    this.given = given;
  }

  static boolean looksNumeric(String cell) {
    String text = Typography.plain(cell);
    return PLAIN.matcher(text).matches() || GROUPED.matcher(text).matches();
  }

  static boolean isPlain(String text) {
    return PLAIN.matcher(text).matches();
  }

  /** The cell as Java spells numbers. */
  String normalise(Row row, int column) {
    String text = Typography.plain(row.text(column));
    if (!PLAIN.matcher(text).matches()) {
      return ungroup(text, row, column);
    }
    DecimalMark mark = markIn(text);
    if (mark == null) {
      return text;
    }
    if (given != null && mark != given) {
      return ungroup(text, row, column);
    }
    if (found == null && given == null && mark != usual && GROUPED.matcher(text).matches()) {
      ambiguity =
          row.fault(
              column, "has a " + mark.word() + " that could mark decimals or thousands " + ADVICE);
    } else if (ambiguity != null && !GROUPED.matcher(text).matches()) {
      ambiguity = null;
    }
    require(mark, row, column);
    return text.replace(',', '.');
  }

  /** Refuses a file that has ended with only numbers like 1,234, which could be read either way. */
  void finish() {
    if (ambiguity != null) {
      throw ambiguity;
    }
  }

  private String ungroup(String text, Row row, int column) {
    Matcher parts = GROUPED.matcher(text);
    if (!parts.matches()) {
      throw row.fault(
          column,
          given != null && PLAIN.matcher(text).matches()
              ? "must use a decimal " + given.word()
              : "must be a number");
    }
    DecimalMark grouping = markIn(parts.group("gap"));
    DecimalMark mark = grouping != null ? grouping.other() : markIn(text);
    if (mark != null) {
      require(mark, row, column);
      ambiguity = null;
    }
    return text.replace(parts.group("gap"), "").replace(',', '.');
  }

  /** With both marks in one file, one of them may be grouping thousands. */
  private void require(DecimalMark mark, Row row, int column) {
    if (given != null && mark != given) {
      throw row.fault(column, "must use a decimal " + given.word());
    } else if (found == null) {
      found = mark;
      foundOnLine = row.line();
    } else if (found != mark) {
      throw row.fault(
          column,
          "must use a decimal %s as line %s does %s".formatted(found.word(), foundOnLine, ADVICE));
    }
  }

  private static @Nullable DecimalMark markIn(String text) {
    if (text.indexOf(',') >= 0) {
      return DecimalMark.COMMA;
    }
    return text.indexOf('.') >= 0 ? DecimalMark.POINT : null;
  }
}
