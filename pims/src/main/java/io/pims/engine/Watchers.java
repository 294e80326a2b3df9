package io.pims.engine;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The way from a body's {@link Body#watchers} to their rows. Each is a table's number here, and
 * then a row.
 */
final class Watchers {
  private final Slots<SightTable> tables = new Slots<>();

  /** By number, the marks of each table that needs nothing but a mark to learn of a change. */
  private byte[] @Nullable [] shortcuts = new byte[0][];

  static long of(int table, int row) {
    return (long) table << Integer.SIZE | row;
  }

  static int row(long watcher) {
    return (int) watcher;
  }

  SightTable table(long watcher) {
    return requireNonNull(tables.get(number(watcher)));
  }

  /** Numbers a table for as long as it has any row. */
  void add(SightTable table) {
    tables.add(
        number -> {
          table.number = number;
          return table;
        });
    if (shortcuts.length < tables.end()) {
      shortcuts = Arrays.copyOf(shortcuts, 2 * tables.end());
    }
  }

  void remove(SightTable table) {
    shortcuts[table.number] = null;
    tables.release(table.number);
    table.number = SightTable.NONE;
  }

  void setShortcut(SightTable table, byte @Nullable [] marks) {
    if (table.number != SightTable.NONE) {
      shortcuts[table.number] = marks;
    }
  }

  /** Tells every viewer of a body but its owner. The hottest loop of a busy server. */
  void tell(Body body, int changes) {
    int owner = body.own == null ? SightTable.NONE : body.own.viewer.table.number;
    for (int i = 0; i < body.watchers.size(); i++) {
      long watcher = body.watchers.getLong(i);
      int row = row(watcher);
      boolean own = number(watcher) == owner;
      byte[] marks = shortcuts[number(watcher)];
      if (marks != null && marks[row] == 0 && !own) {
        marks[row] = (byte) (changes | SightTable.DUE);
      } else if (marks != null && marks[row] == SightTable.FRESH) {
        marks[row] = 0;
      } else if (!table(watcher).takeFresh(row) && !own) {
        table(watcher).viewer.changed(row, body, changes);
      }
    }
  }

  int prefetch(Body body) {
    int sum = 0;
    long[] all = body.watchers.elements();
    for (int i = 0, size = body.watchers.size(); i < size; i++) {
      byte[] marks = shortcuts[number(all[i])];
      sum += marks == null ? 0 : marks[row(all[i])];
    }
    return sum;
  }

  private static int number(long watcher) {
    return (int) (watcher >>> Integer.SIZE);
  }
}
