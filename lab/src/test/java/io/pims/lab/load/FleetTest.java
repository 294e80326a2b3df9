package io.pims.lab.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.lab.audit.Audit;
import io.pims.lab.audit.ViewLog;
import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.cluster.TransportKind;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import io.pims.server.ChannelKind;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Plays a script through two real servers with a barrier after each step, so that the result is
 * exact at any speed.
 */
class FleetTest {
  private static final RunPlan PLAN =
      new RunPlan(Workload.PAPER, 2, 10, Placement.RANDOM, 0, 30, 1);
  private static final MovementScript SCRIPT = new MovementScript(PLAN);
  private static LocalCluster cluster;

  private record Pair(int observer, int seen) {}

  private final ViewLog log = new ViewLog(PLAN);
  private final Set<Pair> inView = ConcurrentHashMap.newKeySet();

  /** The script's time at the end of the step being played. */
  private volatile long nowNanos;

  private final DeliveryObserver deliveries =
      new DeliveryObserver() {
        @Override
        public void entered(int observer, int seen, double x, double y) {
          inView.add(new Pair(observer, seen));
          log.entered(observer, seen, SCRIPT.stepOf(x, y, nowNanos));
        }

        @Override
        public void left(int observer, int seen) {
          inView.remove(new Pair(observer, seen));
          log.left(observer, seen, nowNanos);
        }

        @Override
        public void updated(int client, int seen, double x, double y) {}
      };

  @BeforeAll
  static void start() {
    cluster = LocalCluster.start(PLAN.servers(), ChannelKind.JMS);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @ParameterizedTest
  @EnumSource
  void everyViewIsExactAndTheAuditFindsNoMiss(TransportKind transport) {
    try (Fleet fleet = connect(new LoadTarget(cluster.addresses(), transport))) {
      for (int step = 1; step <= PLAN.lastStep(); step++) {
        nowNanos = PLAN.dueNanos(0, step + 1);
        for (int client = 0; client < PLAN.clients(); client++) {
          fleet.call(client, step);
        }
        fleet.settle();
        assertThat(inView).as("step %d", step).isEqualTo(overlapping(step));
      }
    }

    Audit audit = Audit.of(SCRIPT, log, (client, step) -> PLAN.serverOf(client));
    assertThat(audit.overlaps()).as("many overlaps end early").isGreaterThan(2L * inView.size());
    assertThat(audit.missed()).isZero();
  }

  private Fleet connect(LoadTarget target) {
    if (SocketFleet.supports(target)) {
      return SocketFleet.connect(SCRIPT, target, deliveries, 1);
    }
    return CorbaFleet.supports(target, PLAN.workload())
        ? CorbaFleet.connect(SCRIPT, target, deliveries, 1)
        : ClientFleet.connect(SCRIPT, target, deliveries, false);
  }

  private static Set<Pair> overlapping(int step) {
    Set<Pair> pairs = new HashSet<>();
    for (int a = 0; a < PLAN.objects(); a++) {
      for (int b = 0; b < PLAN.objects(); b++) {
        if (a != b && SCRIPT.overlap(a, step, b, step)) {
          pairs.add(new Pair(a, b));
        }
      }
    }
    return pairs;
  }
}
