package io.pims.engine;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;

/**
 * The bodies that one viewer sees, a row each, and which of them have an update due.
 *
 * <p>Every move visits a row of each of its watchers, and a busy server makes and ends hundreds of
 * thousands of rows a second. As objects they cost several cache misses a visit and keep the
 * collector copying; so they are numbers in arrays, and a visit touches one byte.
 */
final class SightTable {
  static final int NONE = -1;

  // A row's marks are what is untold, as Body.changes, and these.
  static final int DUE = 8;

  /** Its enter carried the change that the body's watchers are about to be told. */
  static final int FRESH = 16;

  // A row's numbers. One not in use has no observers, and names the next such in place of a body.
  private static final int BODY = 0;
  private static final int OBSERVERS = 1;
  private static final int PLACE_AMONG_WATCHERS = 2;
  private static final int WIDTH = 3;

  /** A smaller table is not worth shrinking. */
  private static final int SMALL = 512;

  final Viewer viewer;

  /** Among the {@link Watchers}. */
  int number = NONE;

  private final Bodies bodies;
  private final Watchers watchers;
  private final Int2IntMap rowsByBody = new Int2IntOpenHashMap(0);
  private int[] numbers = {};
  private byte[] marks = {};
  private int firstFree = NONE;

  /** A row that is due, if any is. It goes round the table, so that every row gets its turn. */
  private int nextDue = NONE;

  SightTable(Viewer viewer, Bodies bodies, Watchers watchers) {
    this.viewer = viewer;
    this.bodies = bodies;
    this.watchers = watchers;
    rowsByBody.defaultReturnValue(NONE);
  }

  int rowOf(Body body) {
    return rowsByBody.get(body.index());
  }

  Body body(int row) {
    return bodies.get(numbers[WIDTH * row + BODY]);
  }

  void addObserver(Body body) {
    int row = rowOf(body);
    if (row == NONE) {
      if (number == NONE) {
        watchers.add(this);
      }
      body.watchers.add(0);
      row = newRow(body, body.watchers.size() - 1);
      marks[row] = (byte) ((body.changes & Body.VISIBLE) == 0 ? 0 : FRESH);
    }
    numbers[WIDTH * row + OBSERVERS]++;
  }

  /** Returns whether that was the body's last. Other rows may be renumbered. */
  boolean removeObserver(Body body) {
    int row = rowOf(body);
    if (--numbers[WIDTH * row + OBSERVERS] > 0) {
      return false;
    }
    int place = numbers[WIDTH * row + PLACE_AMONG_WATCHERS];
    long last = body.watchers.popLong();
    if (place < body.watchers.size()) {
      body.watchers.set(place, last);
      watchers.table(last).numbers[WIDTH * Watchers.row(last) + PLACE_AMONG_WATCHERS] = place;
    }
    told(row);
    free(row);
    rowsByBody.remove(body.index());
    if (rowsByBody.isEmpty()) {
      watchers.remove(this);
    }
    if (marks.length > SMALL && rowsByBody.size() < marks.length / 8) {
      shrink();
    }
    return true;
  }

  /** Whether the row's enter carried the latest change. It says so once. */
  boolean takeFresh(int row) {
    boolean fresh = (marks[row] & FRESH) != 0;
    mark(row, 0, FRESH);
    return fresh;
  }

  int untold(int row) {
    return marks[row] & Body.VISIBLE;
  }

  void addUntold(int row, int changes) {
    mark(row, changes, 0);
  }

  void told(int row) {
    mark(row, 0, Body.VISIBLE);
    postpone(row);
  }

  boolean isDue(int row) {
    return (marks[row] & DUE) != 0;
  }

  /** The row whose turn it is, or {@link #NONE}. */
  int nextDue() {
    return nextDue;
  }

  /** The first that is due from that row on, or {@link #NONE}. */
  int dueFrom(int first) {
    for (int row = first; row < marks.length; row++) {
      if (isDue(row)) {
        return row;
      }
    }
    return NONE;
  }

  /** Whether the row whose turn it is has only a new position to tell. */
  boolean isMoveNext() {
    return nextDue != NONE && isMove(nextDue);
  }

  /**
   * Counts the next moves as told, up to any other update, and returns how many bodies it listed.
   */
  int takeMoves(int[] bodyIndexes) {
    int count = 0;
    int row = nextDue;
    for (; row != NONE && count < bodyIndexes.length && isMove(row); row = dueFrom(row + 1)) {
      mark(row, 0, DUE | Body.POSITION);
      bodyIndexes[count++] = numbers[WIDTH * row + BODY];
    }
    turnTo(row);
    return count;
  }

  void makeDue(int row) {
    mark(row, DUE, 0);
    if (nextDue == NONE) {
      nextDue = row;
      offerShortcut();
    }
  }

  void postpone(int row) {
    mark(row, 0, DUE);
    if (row == nextDue) {
      turnTo(dueFrom(row));
    }
  }

  /** A viewer that doesn't pace needn't hear of more updates once it knows that some wait. */
  void offerShortcut() {
    watchers.setShortcut(this, nextDue == NONE || viewer.isSelective() ? null : marks);
  }

  int prefetch() {
    return rowsByBody.size() + marks.length;
  }

  /** Reads the body's row, or else the one that it would get. */
  int prefetchRow(Body body) {
    int row = rowOf(body);
    return prefetchRow(row == NONE ? firstFree : row);
  }

  int prefetchRow(int row) {
    return row == NONE ? 0 : numbers[WIDTH * row + OBSERVERS] + marks[row];
  }

  private boolean isMove(int row) {
    return untold(row) == Body.POSITION;
  }

  /** {@link #NONE} starts again from the top. */
  private void turnTo(int dueRow) {
    nextDue = dueRow == NONE ? dueFrom(0) : dueRow;
    if (nextDue == NONE) {
      offerShortcut();
    }
  }

  private void mark(int row, int set, int clear) {
    marks[row] = (byte) ((marks[row] | set) & ~clear);
  }

  private int newRow(Body body, int place) {
    if (firstFree == NONE) {
      grow();
    }
    int row = firstFree;
    firstFree = numbers[WIDTH * row + BODY];
    numbers[WIDTH * row + BODY] = body.index();
    numbers[WIDTH * row + PLACE_AMONG_WATCHERS] = place;
    body.watchers.set(place, Watchers.of(number, row));
    rowsByBody.put(body.index(), row);
    return row;
  }

  private void free(int row) {
    numbers[WIDTH * row + BODY] = firstFree;
    firstFree = row;
  }

  private void grow() {
    int old = marks.length;
    marks = Arrays.copyOf(marks, old + old / 2 + 4);
    numbers = Arrays.copyOf(numbers, WIDTH * marks.length);
    for (int row = marks.length - 1; row >= old; row--) {
      free(row);
    }
    offerShortcut();
  }

  /** Or else views that were once large would outgrow any limit on pairs. */
  private void shrink() {
    int[] oldNumbers = numbers;
    byte[] oldMarks = marks;
    numbers = new int[0];
    marks = new byte[0];
    firstFree = NONE;
    for (int old = 0; old < oldMarks.length; old++) {
      int at = WIDTH * old;
      if (oldNumbers[at + OBSERVERS] > 0) {
        int row = newRow(bodies.get(oldNumbers[at + BODY]), oldNumbers[at + PLACE_AMONG_WATCHERS]);
        numbers[WIDTH * row + OBSERVERS] = oldNumbers[at + OBSERVERS];
        marks[row] = oldMarks[old];
      }
    }
    nextDue = dueFrom(0);
    offerShortcut();
  }
}
