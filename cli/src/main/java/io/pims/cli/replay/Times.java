package io.pims.cli.replay;

import io.pims.cli.table.Row;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts the times of one file in order. Only order matters, so a number needs no unit and a date no
 * zone, as long as every row is of one kind.
 */
final class Times {
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(?:(?<year>\\d{4})[-/](?<month>\\d\\d?)[-/](?<day>\\d\\d?)(?:[T ]|$))?"
              + "(?:(?<clock>\\d?\\d:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?)"
              + " ?(?<zone>Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?)?");

  private @Nullable String kind;
  private long firstLine;

  BigDecimal read(Row row, int column) {
    if (row.isNumber(column)) {
      requireKind("a number", row, column);
      return row.decimal(column);
    }
    Matcher parts = DATE_TIME.matcher(row.text(column).strip());
    if (row.isBlank(column) || !parts.matches()) {
      throw row.fault(column, "must be a number or a time such as 2020-06-30T14:05:00");
    }
    String day = parts.group("year") == null ? "a time of day" : "a date";
    requireKind(
        day + (parts.group("zone") == null ? " without" : " with") + " a zone", row, column);
    try {
      Instant instant = instantOf(parts);
      return BigDecimal.valueOf(instant.getEpochSecond())
          .add(BigDecimal.valueOf(instant.getNano(), 9));
    } catch (DateTimeException e) {
      throw row.fault(column, "must be a real date and time");
    }
  }

  private static Instant instantOf(Matcher parts) {
    LocalDate date =
        parts.group("year") == null
            ? LocalDate.EPOCH
            : LocalDate.of(
                Integer.parseInt(parts.group("year")),
                Integer.parseInt(parts.group("month")),
                Integer.parseInt(parts.group("day")));
    String clock = parts.group("clock");
    LocalTime time =
        clock == null
            ? LocalTime.MIDNIGHT
            : LocalTime.parse((clock.charAt(1) == ':' ? "0" : "") + clock.replace(',', '.'));
    String zone = parts.group("zone");
    return date.atTime(time)
        .toInstant(zone == null || zone.equals("UTC") ? ZoneOffset.UTC : ZoneOffset.of(zone));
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
