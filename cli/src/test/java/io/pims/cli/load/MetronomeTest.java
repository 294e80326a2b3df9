package io.pims.cli.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.workload.Placement;
import io.pims.cli.workload.Plan;
import io.pims.cli.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class MetronomeTest {
  private static final Plan PLAN = new Plan(Workload.TOWN, 1, 2, Placement.RANDOM, 0, 1, 1);

  @Test
  void aStallIsReportedAndNoCallIsLeftOutOrEarly() {
    Metronome metronome = new Metronome(PLAN);
    List<Long> latenessNanos = new ArrayList<>();

    metronome.play(
        new Fleet() {
          @Override
          public void call(int client, int step) {
            while (metronome.elapsedNanos() < TimeUnit.MILLISECONDS.toNanos(500)) {
              listen(1_000_000);
            }
            latenessNanos.add(metronome.elapsedNanos() - PLAN.dueNanos(client, step));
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
    assertThat(metronome.shareInTime()).isLessThan(0.6);
    assertThat(metronome.latenessMillis(99)).isGreaterThan(499);
  }
}
