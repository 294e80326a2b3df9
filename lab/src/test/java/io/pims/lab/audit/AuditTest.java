package io.pims.lab.audit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Compares the audit with a replay of every single call, with every pair tested after each. */
class AuditTest {
  private static final RunPlan PLAN = new RunPlan(Workload.PAPER, 3, 12, Placement.RANDOM, 1, 8, 7);
  private static final MovementScript SCRIPT = new MovementScript(PLAN);

  /** An overlap of the published positions, as one of its two observers should hear of it. */
  private record Span(int observer, int seen, int stepOfSeen, long startNanos, long endNanos) {
    boolean isOwed() {
      // A pair whose first call of the measured steps ends it was never together in one of them.
      return endNanos >= PLAN.dueNanos(0, PLAN.firstMeasuredStep() + 1)
          && endNanos - PLAN.intervalNanos() >= startNanos;
    }
  }

  private final List<Span> spans = replay();

  @Test
  void aFaithfulServerMissesNothing() {
    Audit audit = audit(spans);

    assertThat(audit.overlaps())
        .isEqualTo(spans.stream().filter(Span::isOwed).count())
        .isGreaterThan(1000);
    assertThat(audit.missed()).isZero();
  }

  @Test
  void everyEnterThatIsWithheldIsMissedUnlessItsOverlapWasBrief() {
    Random random = new Random(1);
    Map<Boolean, List<Span>> withheld =
        spans.stream().collect(Collectors.partitioningBy(span -> random.nextInt(4) == 0));
    List<Span> lost = requireNonNull(withheld.get(true));

    assertThat(lost).anyMatch(Span::isOwed).anyMatch(span -> !span.isOwed());
    assertThat(audit(requireNonNull(withheld.get(false))).missed())
        .isEqualTo(lost.stream().filter(Span::isOwed).count());
  }

  @Test
  void aLeaveBeforeTheEndIsAMiss() {
    Span cut = spans.stream().filter(Span::isOwed).findFirst().orElseThrow();
    spans.set(
        spans.indexOf(cut),
        new Span(cut.observer, cut.seen, cut.stepOfSeen, cut.startNanos, cut.endNanos - 5_000_000));

    assertThat(audit(spans).missed()).isOne();
  }

  @Test
  void aMoveIsNeededOnceByEachOtherServerThatSeesIt() {
    long needed = 0;
    for (int i = PLAN.firstMeasuredStep(); i <= PLAN.lastMeasuredStep(); i++) {
      for (int j = 0; j < PLAN.objects(); j++) {
        int step = i;
        int mover = j;
        needed +=
            IntStream.range(0, PLAN.objects())
                    .filter(other -> SCRIPT.overlap(mover, step, other, step))
                    .map(other -> PLAN.serverOf(PLAN.clientOf(other)))
                    .distinct()
                    .count()
                - 1;
      }
    }

    assertThat(audit(spans).neededRecords()).isEqualTo(needed).isPositive();
  }

  private static Audit audit(List<Span> delivered) {
    ViewLog log = new ViewLog(PLAN);
    for (Span span : delivered) {
      log.entered(span.observer, span.seen, span.stepOfSeen);
      if (span.endNanos != Long.MAX_VALUE) {
        log.left(span.observer, span.seen, span.endNanos);
      }
    }
    return Audit.of(SCRIPT, log, (client, step) -> PLAN.serverOf(client));
  }

  private static List<Span> replay() {
    List<Span> ended = new ArrayList<>();
    Map<Integer, Span> open = new HashMap<>();
    int[] steps = new int[PLAN.objects()];
    for (int call = PLAN.clients() - 1; call < PLAN.clients() * (PLAN.lastStep() + 1); call++) {
      int client = call % PLAN.clients();
      int step = call / PLAN.clients();
      long now = PLAN.dueNanos(client, step);
      Arrays.fill(steps, PLAN.firstObjectOf(client), PLAN.firstObjectOf(client + 1), step);
      for (int pair = 0; pair < steps.length * steps.length; pair++) {
        int observer = pair / steps.length;
        int seen = pair % steps.length;
        if (observer != seen && SCRIPT.overlap(observer, steps[observer], seen, steps[seen])) {
          open.putIfAbsent(pair, new Span(observer, seen, steps[seen], now, Long.MAX_VALUE));
        } else if (open.containsKey(pair)) {
          Span span = open.remove(pair);
          ended.add(new Span(observer, seen, span.stepOfSeen, span.startNanos, now));
        }
      }
    }
    ended.addAll(open.values());
    return ended;
  }
}
