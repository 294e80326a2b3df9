package io.pims.benchmarks.nats;

import io.pims.cli.Pims;
import io.pims.lab.cluster.TransportKind;
import io.pims.lab.load.LoadTarget;
import io.pims.lab.load.ServerProcesses;
import io.pims.lab.load.SocketFleet;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import java.io.IOException;
import java.util.List;

/** {@code scripts/bench nats}: the same town on PIMS and then on NATS. */
public final class NatsComparison {
  private static final RunPlan PLAN =
      new RunPlan(Workload.TOWN, 1, 500, Placement.RANDOM, 20, 20, 1);

  private NatsComparison() {}

  /** The arguments go to {@code pims serve}. */
  public static void main(String[] args) throws IOException {
    MovementScript script = new MovementScript(PLAN);
    System.out.println(TownMeasurement.HEADER);
    System.out.println(onPims(script, List.of(args)));
    System.out.println(onNats(script));
  }

  private static String onPims(MovementScript script, List<String> flags) {
    TownMeasurement measurement = new TownMeasurement(script);
    try (ServerProcesses servers =
            ServerProcesses.start(Pims.class, 1, List.of("-Xmx1g"), server -> flags);
        SocketFleet fleet =
            SocketFleet.connect(
                script, new LoadTarget(servers.addresses(), TransportKind.TCP), measurement, 1)) {
      return measurement.play("pims", fleet, servers.process(0), fleet::bytes);
    }
  }

  private static String onNats(MovementScript script) throws IOException {
    TownMeasurement measurement = new TownMeasurement(script);
    try (NatsServer server = new NatsServer();
        NatsFleet fleet = new NatsFleet(script, server.address(), measurement)) {
      return measurement.play("nats", fleet, server.process(), fleet::bytes);
    }
  }
}
