package io.pims.engine;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;

/**
 * The bodies that one viewer sees, a row each, and the queue of those with an update due.
 *
 * <p>Every move visits a row of each of its watchers, and a busy server makes and ends hundreds of
 * thousands of rows a second. As objects they cost a cache miss a visit and keep the collector
 * copying; so they are numbers in arrays, and a visit touches one byte.
 */
final class SightTable {
  static final int NONE = -1;

  // A row's marks are what is untold, as Body.changes, and these.
  private static final int DUE = 8;

  /** It is in the ring, where it stays until its turn even if it is no longer due or in use. */
  private static final int QUEUED = 16;

  /** Its enter carried the change that the body's watchers are about to be told. */
  private static final int FRESH = 32;

  // A row's numbers. One not in use has no observers, and names the next such in place of a body.
  private static final int BODY = 0;
  private static final int OBSERVERS = 1;
  private static final int PLACE_AMONG_WATCHERS = 2;
  private static final int WIDTH = 3;

  /** A smaller table is not worth shrinking. */
  private static final int SMALL = 512;

  private final Bodies bodies;

  /** All tables with any row. A body's watcher is a number in here, and then a row. */
  private final Slots<SightTable> tables;

  final Viewer viewer;
  private final Int2IntMap rowsByBody = new Int2IntOpenHashMap(0);
  private int number = NONE;
  private int[] numbers = {};
  private byte[] marks = {};
  private int firstFree = NONE;
  private int[] ring = {};
  private int ringStart;
  private int ringSize;
  private int dueRows;

  SightTable(Viewer viewer, Bodies bodies, Slots<SightTable> tables) {
    this.viewer = viewer;
    this.bodies = bodies;
    this.tables = tables;
    rowsByBody.defaultReturnValue(NONE);
  }

  /** The table of an entry of {@link Body#watchers}. */
  static SightTable of(long watcher, Slots<SightTable> tables) {
    return requireNonNull(tables.get((int) (watcher >>> Integer.SIZE)));
  }

  static int rowOf(long watcher) {
    return (int) watcher;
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
      if (rowsByBody.isEmpty()) {
        tables.add(
            free -> {
              number = free;
              return this;
            });
      }
      body.watchers.add(0);
      row = newRow(body, body.watchers.size() - 1);
      mark(row, (body.changes & Body.VISIBLE) == 0 ? 0 : FRESH, 0);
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
      of(last, tables).numbers[WIDTH * rowOf(last) + PLACE_AMONG_WATCHERS] = place;
    }
    told(row);
    mark(row, 0, FRESH);
    free(row);
    rowsByBody.remove(body.index());
    if (rowsByBody.isEmpty()) {
      tables.release(number);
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
    postpone(row);
    mark(row, 0, Body.VISIBLE);
  }

  boolean hasDue() {
    return dueRows > 0;
  }

  boolean isDue(int row) {
    return (marks[row] & DUE) != 0;
  }

  void makeDue(int row) {
    dueRows += isDue(row) ? 0 : 1;
    if ((marks[row] & QUEUED) == 0) {
      ring[(ringStart + ringSize++) & (ring.length - 1)] = row;
    }
    mark(row, DUE | QUEUED, 0);
  }

  void postpone(int row) {
    dueRows -= isDue(row) ? 1 : 0;
    mark(row, 0, DUE);
  }

  /** Takes the first due row off the queue, or returns {@link #NONE}. */
  int pollDue() {
    while (ringSize > 0) {
      int row = ring[ringStart];
      ringStart = (ringStart + 1) & (ring.length - 1);
      ringSize--;
      mark(row, 0, QUEUED);
      if (isDue(row)) {
        postpone(row);
        return row;
      }
    }
    return NONE;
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
    body.watchers.set(place, (long) number << Integer.SIZE | row);
    rowsByBody.put(body.index(), row);
    return row;
  }

  private void free(int row) {
    numbers[WIDTH * row + BODY] = firstFree;
    firstFree = row;
  }

  private void grow() {
    int old = marks.length;
    int[] queued = queued();
    marks = Arrays.copyOf(marks, Math.max(4, 2 * old));
    numbers = Arrays.copyOf(numbers, WIDTH * marks.length);
    ring = Arrays.copyOf(queued, marks.length);
    ringStart = 0;
    for (int row = marks.length - 1; row >= old; row--) {
      free(row);
    }
  }

  /** Or else views that were once large would outgrow any limit on pairs. */
  private void shrink() {
    int[] oldNumbers = numbers;
    byte[] oldMarks = marks;
    int[] dueBodies =
        Arrays.stream(queued())
            .filter(this::isDue)
            .map(row -> oldNumbers[WIDTH * row + BODY])
            .toArray();
    numbers = new int[0];
    marks = new byte[0];
    ring = new int[0];
    firstFree = NONE;
    ringSize = 0;
    dueRows = 0;
    for (int old = 0; old < oldMarks.length; old++) {
      int at = WIDTH * old;
      if (oldNumbers[at + OBSERVERS] > 0) {
        int row = newRow(bodies.get(oldNumbers[at + BODY]), oldNumbers[at + PLACE_AMONG_WATCHERS]);
        numbers[WIDTH * row + OBSERVERS] = oldNumbers[at + OBSERVERS];
        mark(row, oldMarks[old], DUE | QUEUED);
      }
    }
    Arrays.stream(dueBodies).map(rowsByBody::get).forEach(this::makeDue);
  }

  private int[] queued() {
    int[] rows = new int[ringSize];
    Arrays.setAll(rows, i -> ring[(ringStart + i) & (ring.length - 1)]);
    return rows;
  }
}
