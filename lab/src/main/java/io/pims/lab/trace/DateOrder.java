package io.pims.lab.trace;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How to read a date's three numbers. */
public enum DateOrder {
  DMY(2, 1, 0),
  MDY(2, 0, 1),
  YMD(0, 1, 2);

  /** As in POSIX, 69 is 1969 and 68 is 2068. */
  private static final int FIRST_SHORT_YEAR = 1969;

  private final int yearAt;
  private final int monthAt;
  private final int dayAt;

  DateOrder(int yearAt, int monthAt, int dayAt) {
    this.yearAt = yearAt;
    this.monthAt = monthAt;
    this.dayAt = dayAt;
  }

  /** Empty if there is no such date. */
  Optional<LocalDate> read(List<Integer> numbers) {
    int year = numbers.get(yearAt);
    if (year < 100) {
      year = FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100);
    }
    try {
      return Optional.of(LocalDate.of(year, numbers.get(monthAt), numbers.get(dayAt)));
    } catch (DateTimeException noSuchDate) {
      return Optional.empty();
    }
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
