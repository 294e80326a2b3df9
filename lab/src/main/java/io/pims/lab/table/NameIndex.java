package io.pims.lab.table;

import io.pims.wire.Excerpt;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Numbers the names in a column as they first appear. An accent stored as a character of its own,
 * as macOS does, makes no new name; any other difference does.
 */
public final class NameIndex {
  private static final Pattern LOOSE_END = Pattern.compile("\\.0*$");

  private final Consumer<String> warnings;
  private final List<String> spellings = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<String, String> byLikeness = new HashMap<>();
  private boolean warned;

  /** Warns of the first two names that look like slips for each other, such as Bob and bob. */
  public NameIndex(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  public int number(Row row, int column) {
    return number(row.text(column), row, column);
  }

  /** Numbers a name that belongs to the cell without being its text, such as its heading. */
  public int number(String text, Row row, int column) {
    Integer known = numbers.get(text);
    if (known != null) {
      return known;
    }
    String composed = Normalizer.normalize(text, Normalizer.Form.NFC);
    int number = numbers.computeIfAbsent(composed, unused -> add(text, composed, row, column));
    numbers.put(text, number);
    return number;
  }

  /** The names by number, each as it was first spelled. */
  public List<String> spellings() {
    return Collections.unmodifiableList(spellings);
  }

  private int add(String text, String composed, Row row, int column) {
    String likeness =
        LOOSE_END.matcher(Typography.plain(composed).toLowerCase(Locale.ROOT)).replaceFirst("");
    String alike = warned ? null : byLikeness.putIfAbsent(likeness, composed);
    if (alike != null) {
      warned = true;
      warnings.accept(row.remark(column, "is taken as different from " + Excerpt.quoted(alike)));
    }
    spellings.add(text);
    return spellings.size() - 1;
  }
}
