package io.pims.fanout;

import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * Decides when each of one client's updates is due, and which is the most pressing. Of several
 * observers of an object, the keenest counts. A view that never paces or ranks has no pacer.
 */
final class UpdatePacer {
  /** Stands for never, and keeps differences between times within an int. */
  private static final int LONGEST_WAIT_MILLIS = 1_000_000_000;

  /** Keeps an interval that is a whole number of milliseconds from rounding up. */
  private static final double ROUNDING_MILLIS = 1e-4;

  // For the schedule.
  final long serial;
  long wakesAtMillis = Long.MAX_VALUE;

  private final ObjectStore store;
  private final ViewRows rows;
  private final PacingSchedule schedule;

  /** By object, for those that several of the client's objects see. */
  private final Int2ObjectMap<IntArrayList> sharedObservers = new Int2ObjectOpenHashMap<>(0);

  private final IntArrayList sole = new IntArrayList(new int[1]);

  UpdatePacer(ObjectStore store, ViewRows rows, PacingSchedule schedule) {
    this.store = store;
    this.rows = rows;
    this.schedule = schedule;
    serial = schedule.nextSerial();
  }

  void addObserver(int row, int observer, boolean isFirst) {
    if (isFirst) {
      rows.set(row, ViewRows.SOLE_OBSERVER, observer);
    } else {
      int first = rows.get(row, ViewRows.SOLE_OBSERVER);
      sharedObservers
          .computeIfAbsent(rows.get(row, ViewRows.OBJECT), unused -> IntArrayList.of(first))
          .add(observer);
    }
  }

  /** For a row that keeps at least one observer. */
  void removeObserver(int row, int observer) {
    IntArrayList observers = observers(row);
    observers.rem(observer);
    if (observers.size() == 1) {
      rows.set(row, ViewRows.SOLE_OBSERVER, observers.getInt(0));
      sharedObservers.remove(rows.get(row, ViewRows.OBJECT));
    }
  }

  void told(int row, long atMillis) {
    rows.set(row, ViewRows.TOLD_AT, (int) atMillis);
    if (Double.isFinite(interval(row))) {
      rows.mark(row, Watchers.WAS_RELEVANT);
    }
  }

  /** Works out when the row's update is due, if it has one. */
  void plan(int row) {
    if (rows.untold(row) == 0) {
      return;
    }
    double interval = interval(row);
    if (Double.isInfinite(interval)
        && rows.has(row, Watchers.WAS_RELEVANT)
        && rows.has(row, ObjectStore.POSITION)) {
      // Without the move that took it out of relevance, the client would hold it there for ever.
      interval = Relevance.seconds(store.profile(observers(row).getInt(0)).pacing());
    }
    double wait = Math.ceil(1000 * interval - ROUNDING_MILLIS) - millisSinceTold(row);
    int waitMillis = (int) Math.min(wait, LONGEST_WAIT_MILLIS);
    rows.setDue(row, waitMillis <= 0);
    rows.set(row, ViewRows.DUE_AT, (int) schedule.nowMillis + waitMillis);
    if (waitMillis > 0) {
      schedule.wake(this, schedule.nowMillis + waitMillis);
    }
  }

  void releaseDue() {
    for (int row = 0; row < rows.end(); row++) {
      if (rows.untold(row) != 0 && !rows.has(row, Watchers.DUE)) {
        int waitMillis = rows.get(row, ViewRows.DUE_AT) - (int) schedule.nowMillis;
        if (waitMillis <= 0) {
          plan(row);
        } else {
          schedule.wake(this, schedule.nowMillis + waitMillis);
        }
      }
    }
  }

  /** The due rows by relevance and nearness times the wait, so that nothing starves. */
  int[] dueRowsByPriority() {
    int[] due = new int[rows.dueCount()];
    double[] priorities = new double[rows.end()];
    for (int row = 0, count = 0; count < due.length; row++) {
      if (rows.has(row, Watchers.DUE)) {
        due[count++] = row;
        priorities[row] = weight(row) * millisSinceTold(row);
      }
    }
    IntArrays.stableSort(due, (a, b) -> Double.compare(priorities[b], priorities[a]));
    return due;
  }

  private long millisSinceTold(int row) {
    return Integer.toUnsignedLong((int) schedule.nowMillis - rows.get(row, ViewRows.TOLD_AT));
  }

  private double interval(int row) {
    IntArrayList observers = observers(row);
    int seen = rows.get(row, ViewRows.OBJECT);
    double shortest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < observers.size() && shortest > 0; i++) {
      shortest = Math.min(shortest, Relevance.interval(store, observers.getInt(i), seen));
    }
    return shortest;
  }

  private double weight(int row) {
    IntArrayList observers = observers(row);
    int seen = rows.get(row, ViewRows.OBJECT);
    double weight = 0;
    for (int i = 0; i < observers.size(); i++) {
      weight = Math.max(weight, Relevance.weight(store, observers.getInt(i), seen));
    }
    return weight;
  }

  private IntArrayList observers(int row) {
    IntArrayList shared = sharedObservers.get(rows.get(row, ViewRows.OBJECT));
    sole.set(0, rows.get(row, ViewRows.SOLE_OBSERVER));
    return shared == null ? sole : shared;
  }
}
