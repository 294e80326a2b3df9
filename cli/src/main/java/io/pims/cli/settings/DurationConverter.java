package io.pims.cli.settings;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a time such as {@code 20ms}, {@code 1.5s}, {@code 2m}, {@code 8h} or {@code 30d}. */
public final class DurationConverter implements ITypeConverter<Duration> {
  private static final Pattern TIME = Pattern.compile("(\\d{1,7}(?:\\.\\d+)?) ?(ms|s|m|h|d)");

  @Override
  public Duration convert(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw new TypeConversionException(
          "expected a time with its unit, such as 20ms or 10s, got \"" + text + '"');
    }
    double unitNanos =
        switch (time.group(2)) {
          case "ms" -> 1e6;
          case "s" -> 1e9;
          case "m" -> 60e9;
          case "h" -> 3600e9;
          default -> 86_400e9;
        };
    return Duration.ofNanos(Math.round(Double.parseDouble(time.group(1)) * unitNanos));
  }
}
