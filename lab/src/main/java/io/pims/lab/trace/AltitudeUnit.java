package io.pims.lab.trace;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The unit of an altitude beside latitude and longitude. */
public enum AltitudeUnit {
  M(1, "m|met(?:er|re)s?|masl"),
  FT(0.3048, "ft|feet|foot"),
  KM(1000, "km|kilomet(?:er|re)s?");

  private final double metres;
  private final Pattern spellings;

  AltitudeUnit(double metres, String spellings) {
    this.metres = metres;
    this.spellings =
        Pattern.compile(
            "(?:^|[^a-z]|alt|altitude|elevation|height)(?:" + spellings + ")(?![a-z/])");
  }

  /** The unit that a heading or a cell of units names, such as {@code alt_ft} or {@code (m)}. */
  static Optional<AltitudeUnit> in(String lowerCase) {
    return Arrays.stream(values())
        .filter(unit -> unit.spellings.matcher(lowerCase).find())
        .findFirst();
  }

  double metres() {
    return metres;
  }
}
