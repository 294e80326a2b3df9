package io.pims.fanout;

import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The time, and the paced views that hold an update back, soonest due first. */
final class PacingSchedule {
  private final NavigableSet<UpdatePacer> waiting =
      new TreeSet<>(
          Comparator.<UpdatePacer>comparingLong(pacer -> pacer.wakesAtMillis)
              .thenComparingLong(pacer -> pacer.serial));

  long nowMillis;
  private long serials;

  long nextSerial() {
    return serials++;
  }

  /** Wakes the pacer at that time, unless it is to wake sooner. */
  void wake(UpdatePacer pacer, long atMillis) {
    if (atMillis < pacer.wakesAtMillis) {
      waiting.remove(pacer);
      pacer.wakesAtMillis = atMillis;
      waiting.add(pacer);
    }
  }

  void cancel(UpdatePacer pacer) {
    waiting.remove(pacer);
    pacer.wakesAtMillis = Long.MAX_VALUE;
  }

  void releaseDue() {
    while (!waiting.isEmpty() && waiting.first().wakesAtMillis <= nowMillis) {
      UpdatePacer pacer = waiting.first();
      cancel(pacer);
      pacer.releaseDue();
    }
  }
}
