package io.pims.benchmarks.nats;

import io.pims.cli.cluster.TransportKind;
import io.pims.cli.load.ServerProcesses;
import io.pims.cli.load.SocketFleet;
import io.pims.cli.load.Venue;
import io.pims.cli.workload.Placement;
import io.pims.cli.workload.Plan;
import io.pims.cli.workload.Script;
import io.pims.cli.workload.Workload;
import java.io.IOException;
import java.util.List;

/** {@code scripts/bench nats}: the same town on PIMS and then on NATS. */
public final class BrokerRace {
  private static final Plan PLAN = new Plan(Workload.TOWN, 1, 500, Placement.RANDOM, 20, 20, 1);

  private BrokerRace() {}

  /** The arguments go to {@code pims serve}. */
  public static void main(String[] args) throws IOException {
    Script script = new Script(PLAN);
    System.out.println(Scorer.HEADER);
    System.out.println(onPims(script, List.of(args)));
    System.out.println(onNats(script));
  }

  private static String onPims(Script script, List<String> flags) {
    Scorer scorer = new Scorer(script);
    try (ServerProcesses servers = ServerProcesses.start(1, List.of("-Xmx1g"), server -> flags);
        SocketFleet fleet =
            SocketFleet.connect(
                script, new Venue(servers.addresses(), TransportKind.TCP), scorer, 1)) {
      return scorer.play("pims", fleet, servers.process(0), fleet::bytes);
    }
  }

  private static String onNats(Script script) throws IOException {
    Scorer scorer = new Scorer(script);
    try (NatsServer server = new NatsServer();
        NatsFleet fleet = new NatsFleet(script, server.address(), scorer)) {
      return scorer.play("nats", fleet, server.process(), fleet::bytes);
    }
  }
}
