package io.pims.predict;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The dormant promises, soonest due first. A binary heap in which each promise knows its place, so
 * that one can be moved or taken out without a search or an allocation.
 */
final class DueSchedule {
  private final List<Promise> heap = new ArrayList<>();

  void put(Promise promise, double due) {
    promise.due = due;
    if (promise.place < 0) {
      promise.place = heap.size();
      heap.add(promise);
    }
    settle(promise);
  }

  void remove(Promise promise) {
    if (promise.place < 0) {
      return;
    }
    Promise last = heap.remove(heap.size() - 1);
    if (last != promise) {
      last.place = promise.place;
      settle(last);
    }
    promise.place = -1;
  }

  /** The soonest promise, if it is due. It stays until it is put off or removed. */
  @Nullable Promise firstDue(double now) {
    return heap.isEmpty() || heap.get(0).due > now ? null : heap.get(0);
  }

  void makeAllDue(double now) {
    heap.forEach(promise -> promise.due = Math.min(promise.due, now));
  }

  private void settle(Promise promise) {
    int place = promise.place;
    while (place > 0 && heap.get((place - 1) / 2).due > promise.due) {
      place = pull((place - 1) / 2, place);
    }
    for (int child = 2 * place + 1; child < heap.size(); child = 2 * place + 1) {
      if (child + 1 < heap.size() && heap.get(child + 1).due < heap.get(child).due) {
        child++;
      }
      if (heap.get(child).due >= promise.due) {
        break;
      }
      place = pull(child, place);
    }
    heap.set(place, promise);
    promise.place = place;
  }

  private int pull(int from, int to) {
    Promise moved = heap.get(from);
    heap.set(to, moved);
    moved.place = to;
    return from;
  }
}
