package io.pims.lab.workload;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.lab.audit.Audit;
import io.pims.lab.audit.ViewLog;
import io.pims.server.placement.Region;
import io.pims.wire.Triple;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MovementScriptTest {
  @ParameterizedTest
  @CsvSource({"PAPER, 300, 11, 18", "TOWN, 500, 36, 44"})
  void anObjectSeesAsManyAsTheWorkloadSays(
      Workload workload, int clients, double least, double most) {
    RunPlan plan = new RunPlan(workload, 1, clients, Placement.RANDOM, 0, 10, 1);

    Audit audit = Audit.of(new MovementScript(plan), new ViewLog(plan), (client, step) -> 0);

    assertThat(audit.meanSeen()).isBetween(least, most);
  }

  @Test
  void byRegionEveryObjectIsInItsServersSlabWhenTheMeasuringStarts() {
    RunPlan plan = new RunPlan(Workload.PAPER, 4, 30, Placement.REGION, 5, 1, 1);
    MovementScript script = new MovementScript(plan);

    for (int object = 0; object < plan.objects(); object++) {
      Triple at = script.position(object, plan.firstMeasuredStep());
      int server = plan.serverOf(plan.clientOf(object));
      assertThat(new Region(script.region(server)).contains(at.x(), at.y(), at.z(), 0)).isTrue();
      assertThat(new Region(script.region((server + 2) % 4)).contains(at.x(), at.y(), at.z(), 0))
          .isFalse();
    }
  }

  @Test
  void aPositionTellsItsStepLongAfterwards() {
    RunPlan plan = new RunPlan(Workload.TOWN, 1, 20, Placement.RANDOM, 0, 25, 1);
    MovementScript script = new MovementScript(plan);

    for (int step = 0; step <= plan.lastStep(); step++) {
      for (long delaySeconds : new long[] {0, 9}) {
        Triple at = script.position(step % 20, step);
        long arrival = plan.dueNanos(step % 20, step) + TimeUnit.SECONDS.toNanos(delaySeconds);
        assertThat(script.stepOf(at.x(), at.y(), arrival)).isEqualTo(step);
      }
    }
  }
}
