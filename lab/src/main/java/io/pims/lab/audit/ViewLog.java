package io.pims.lab.audit;

import io.pims.lab.workload.RunPlan;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Every enter and leave of a run, in eight bytes each. Each client's log may have its own writer
 * thread.
 */
public final class ViewLog {
  // An entry packs, from the top: the observer's index in its client, the seen object, the
  // LEAVE bit, and a step (for an enter) or milliseconds (for a leave).
  private static final long LEAVE = 1L << 31;
  private static final int SEEN_SHIFT = 32;
  private static final int OBSERVER_SHIFT = 56;

  private final RunPlan plan;
  private final LongArrayList[] byClient;

  public ViewLog(RunPlan plan) {
    this.plan = plan;
    byClient =
        Stream.generate(LongArrayList::new).limit(plan.clients()).toArray(LongArrayList[]::new);
  }

  /** {@code step} is that of the seen object's position in the enter. */
  public void entered(int observer, int seen, int step) {
    byClient[plan.clientOf(observer)].add(pair(observer, seen) | Math.max(0, step));
  }

  /** {@code nanos} is when the leave arrived, from the start of the load. */
  public void left(int observer, int seen, long nanos) {
    byClient[plan.clientOf(observer)].add(pair(observer, seen) | LEAVE | millisAbove(nanos));
  }

  /** Call after the last entry and before {@link #saw}. */
  void sort() {
    Arrays.stream(byClient).parallel().forEach(log -> Arrays.sort(log.elements(), 0, log.size()));
  }

  /**
   * Whether the observer got an enter from {@code step} or earlier that no leave before {@code
   * untilNanos} ended.
   */
  boolean saw(int observer, int seen, int step, long untilNanos) {
    LongArrayList log = byClient[plan.clientOf(observer)];
    long pair = pair(observer, seen);
    int enters = countBelow(log, pair | (step + 1)) - countBelow(log, pair);
    int leaves =
        countBelow(log, pair | LEAVE | millisAbove(untilNanos)) - countBelow(log, pair | LEAVE);
    return enters > leaves;
  }

  private long pair(int observer, int seen) {
    return (long) (observer % plan.workload().objectsPerClient()) << OBSERVER_SHIFT
        | (long) seen << SEEN_SHIFT;
  }

  private static long millisAbove(long nanos) {
    return Math.min(LEAVE - 1, TimeUnit.NANOSECONDS.toMillis(Math.max(0, nanos)) + 1);
  }

  private static int countBelow(LongArrayList sorted, long entry) {
    int at = Arrays.binarySearch(sorted.elements(), 0, sorted.size(), entry);
    while (at > 0 && sorted.getLong(at - 1) == entry) {
      at--;
    }
    return at < 0 ? -at - 1 : at;
  }
}
