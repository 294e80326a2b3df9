package io.pims.lab.audit;

import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * One step's share of an {@link Audit}.
 *
 * <p>Of two clients, the one with the lower number calls first. So a pair alternates between being
 * at the same step and being one step apart, and two such turns make one interval. Any overlap that
 * lasts an interval therefore includes a same-step turn, and is checked at its last one.
 */
final class StepAudit {
  private final MovementScript script;
  private final RunPlan plan;
  private final ViewLog log;
  private final IntBinaryOperator serverOf;
  private final int step;

  /** For each object, a bit for each other server that sees it. */
  private final long[] seenFrom;

  private long pairs;
  private long overlaps;
  private long missed;

  StepAudit(MovementScript script, ViewLog log, IntBinaryOperator serverOf, int step) {
    this.script = script;
    this.plan = script.plan();
    this.log = log;
    this.serverOf = serverOf;
    this.step = step;
    seenFrom = new long[plan.objects()];
  }

  Audit run(OverlapGrid neighbours) {
    neighbours.forEachPair(step, this::overlap);
    return plan.isMeasured(step)
        ? new Audit(
            overlaps,
            missed,
            Arrays.stream(seenFrom).map(Long::bitCount).sum(),
            2.0 * pairs / plan.measuredMoves())
        : new Audit(overlaps, missed, 0, 0);
  }

  private void overlap(int a, int b) {
    int first = plan.clientOf(a);
    int second = plan.clientOf(b);
    pairs++;
    noteServers(a, serverOf.applyAsInt(first, step), b, serverOf.applyAsInt(second, step));
    if (step == plan.lastStep()) {
      check(a, step, b, Long.MAX_VALUE);
    } else if (first == second) {
      if (!script.overlap(a, step + 1, b, step + 1)) {
        check(a, step, b, plan.dueNanos(first, step + 1));
      }
    } else if (script.overlap(a, step + 1, b, step)) {
      if (!script.overlap(a, step + 1, b, step + 1)) {
        check(a, step + 1, b, plan.dueNanos(second, step + 1));
      }
    } else if (script.overlap(a, step, b, step - 1)) {
      check(a, step, b, plan.dueNanos(first, step + 1));
    }
  }

  private void noteServers(int a, int serverOfA, int b, int serverOfB) {
    if (serverOfA != serverOfB) {
      seenFrom[a] |= 1L << serverOfB;
      seenFrom[b] |= 1L << serverOfA;
    }
  }

  private void check(int a, int lastStepOfA, int b, long endNanos) {
    overlaps += 2;
    missed += log.saw(a, b, step, endNanos) ? 0 : 1;
    missed += log.saw(b, a, lastStepOfA, endNanos) ? 0 : 1;
  }
}
