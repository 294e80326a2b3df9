package io.pims.lab.table;

import java.util.Locale;

/** What stands between a number's whole part and its fraction. */
public enum DecimalMark {
  POINT,
  COMMA;

  DecimalMark other() {
    return this == POINT ? COMMA : POINT;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
