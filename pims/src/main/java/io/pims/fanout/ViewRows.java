package io.pims.fanout;

import io.pims.store.HandleTables;
import io.pims.store.ObjectStore;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The objects that one client sees, a row each, and which of them have an update due. A busy server
 * makes and ends hundreds of thousands of rows a second, so they are numbers in arrays.
 */
final class ViewRows {
  static final int NONE = HandleTables.ABSENT;

  // A row's columns. One not in use has no observers, and names the next such in place of an
  // object.
  static final int OBJECT = 0;
  static final int OBSERVERS = 1;

  /** The position of its latest enter in the client's {@link NoticeQueue}. */
  static final int ENTERED_AT = 2;

  // Only a paced view has these. The times are in milliseconds, and wrap round.
  static final int TOLD_AT = 3;
  static final int DUE_AT = 4;
  static final int SOLE_OBSERVER = 5;

  private static final int PLAIN_WIDTH = 3;
  private static final int PACED_WIDTH = 6;

  /** A smaller table is not worth shrinking. */
  private static final int SMALL = 64;

  /** The view's number, which it has for as long as its client has objects. */
  private int view = NONE;

  private final Watchers watchers;
  private int width = PLAIN_WIDTH;
  private int[] cells = {};
  private byte[] marks = {};
  private int size;
  private int firstFree = NONE;

  /** Where taking updates goes on, so that a client that is short of room starves no object. */
  private int turn;

  ViewRows(Watchers watchers) {
    this.watchers = watchers;
  }

  int view() {
    return view;
  }

  void setView(int number) {
    view = number;
    publishMarks();
  }

  /** One more than the highest row. */
  int end() {
    return marks.length;
  }

  boolean isUsed(int row) {
    return get(row, OBSERVERS) > 0;
  }

  int rowOf(int object) {
    return watchers.rows.get(object, view);
  }

  int get(int row, int column) {
    return cells[width * row + column];
  }

  void set(int row, int column, int value) {
    cells[width * row + column] = value;
  }

  /** Makes a row with one observer. */
  int add(int object) {
    if (firstFree == NONE) {
      grow();
    }
    int row = firstFree;
    firstFree = get(row, OBJECT);
    set(row, OBJECT, object);
    set(row, OBSERVERS, 1);
    watchers.rows.put(object, view, row);
    size++;
    return row;
  }

  /** Other rows may be renumbered. */
  void remove(int row) {
    watchers.rows.remove(get(row, OBJECT), view);
    told(row);
    free(row);
    if (--size < marks.length / 4 && marks.length > SMALL) {
      rebuild(width);
    }
  }

  /** Adds the columns of a paced view. Rows may be renumbered. */
  void widen() {
    rebuild(PACED_WIDTH);
  }

  boolean has(int row, int mark) {
    return (marks[row] & mark) != 0;
  }

  void mark(int row, int mark) {
    marks[row] = (byte) (marks[row] | mark);
  }

  int untold(int row) {
    return marks[row] & ObjectStore.VISIBLE;
  }

  void told(int row) {
    setDue(row, false);
    marks[row] = 0;
  }

  void setDue(int row, boolean due) {
    if (due != has(row, Watchers.DUE)) {
      marks[row] ^= Watchers.DUE;
      if (due) {
        watchers.addDue(view);
      } else {
        watchers.removeDue(view, 1);
      }
    }
  }

  int dueCount() {
    return view == NONE ? 0 : watchers.dueCount(view);
  }

  /**
   * Offers the due rows in turn, tells {@code onTaken} of each, and returns how many were taken.
   */
  int takeDue(UpdateTaker taker, @Nullable IntConsumer onTaken) {
    int due = dueCount();
    int taken = 0;
    int row = turn;
    try {
      for (; taken < due; row++) {
        row = row < marks.length ? row : 0;
        if (has(row, Watchers.DUE)) {
          if (!taker.take(get(row, OBJECT), untold(row))) {
            break;
          }
          marks[row] = 0;
          taken++;
          if (onTaken != null) {
            onTaken.accept(row);
          }
        }
      }
    } finally {
      // Also if a library user's sink throws: with too high a count, the next call would never end.
      turn = taken == due ? 0 : row;
      if (taken > 0) {
        watchers.removeDue(view, taken);
      }
    }
    return taken;
  }

  private void free(int row) {
    set(row, OBJECT, firstFree);
    set(row, OBSERVERS, 0);
    firstFree = row;
  }

  private void grow() {
    int old = marks.length;
    marks = Arrays.copyOf(marks, old + old / 4 + 4);
    cells = Arrays.copyOf(cells, width * marks.length);
    for (int row = marks.length - 1; row >= old; row--) {
      free(row);
    }
    publishMarks();
  }

  /** Packs the rows, or else views that were once large would outgrow any limit on pairs. */
  private void rebuild(int newWidth) {
    int[] packed = new int[newWidth * size];
    byte[] packedMarks = new byte[size];
    for (int old = 0, row = 0; row < size; old++) {
      if (isUsed(old)) {
        System.arraycopy(cells, width * old, packed, newWidth * row, width);
        packedMarks[row] = marks[old];
        watchers.rows.put(get(old, OBJECT), view, row++);
      }
    }
    cells = packed;
    marks = packedMarks;
    width = newWidth;
    firstFree = NONE;
    publishMarks();
  }

  private void publishMarks() {
    if (view != NONE) {
      watchers.setMarks(view, width == PLAIN_WIDTH ? marks : null);
    }
  }
}
