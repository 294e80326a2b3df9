package io.pims.lab.trace;

import io.pims.lab.failure.WrongInputException;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How many of a file's time units make a second. */
final class TimeScale {
  private static final Pattern COUNTED = Pattern.compile(".*(frame|tick|step).*");
  private static final Pattern MILLISECONDS =
      Pattern.compile(".*(\\W|_|time|stamp)(ms|millis)\\W*");
  // As seconds since 1970, this would be past the year 5000.
  private static final double MIN_EPOCH_MILLIS = 1e11;

  // Spreadsheets save a date as days since 1900.
  private static final double MAX_SERIAL_DAYS = 1e5;

  private TimeScale() {}

  static double unitsPerSecond(TimeColumn.Order times, String heading, @Nullable Double fps) {
    if (times.origin().isEmpty()) {
      if (fps != null) {
        throw new WrongInputException("--fps is for numbered times, and this file has clock times");
      }
      return 1;
    } else if (fps != null) {
      return fps;
    } else if (COUNTED.matcher(heading).matches()) {
      throw new WrongInputException(
          "--pace needs --fps, since the times in \"" + heading + "\" are not seconds");
    } else if (MILLISECONDS.matcher(heading).matches()) {
      return 1e3;
    }
    if (heading.contains("date") && times.origin().getAsDouble() < MAX_SERIAL_DAYS) {
      return 1.0 / Duration.ofDays(1).toSeconds();
    }
    double units = 1;
    while (units < 1e9 && times.origin().getAsDouble() / units >= MIN_EPOCH_MILLIS) {
      units *= 1e3;
    }
    return units;
  }
}
