package io.pims.lab.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class CallSchedulerTest {
  private static final RunPlan PLAN = new RunPlan(Workload.TOWN, 1, 2, Placement.RANDOM, 0, 1, 1);

  @Test
  void aStallIsReportedAndNoCallIsLeftOutOrEarly() {
    CallScheduler scheduler = new CallScheduler(PLAN);
    List<Long> latenessNanos = new ArrayList<>();

    scheduler.play(
        new Fleet() {
          @Override
          public void call(int client, int step) {
            while (scheduler.elapsedNanos() < TimeUnit.MILLISECONDS.toNanos(500)) {
              listen(1_000_000);
            }
            latenessNanos.add(scheduler.elapsedNanos() - PLAN.dueNanos(client, step));
          }

          @Override
          public void listen(long nanos) {
            LockSupport.parkNanos(nanos);
          }

          @Override
          public void settle() {}

          @Override
          public int serverOf(int client) {
            return 0;
          }

          @Override
          public void close() {}
        },
        second -> {});

    assertThat(latenessNanos).hasSize(2 * PLAN.lastStep()).allMatch(late -> late >= 0);
    assertThat(scheduler.shareInTime()).isLessThan(0.6);
    assertThat(scheduler.latenessMillis(99)).isGreaterThan(499);
  }
}
