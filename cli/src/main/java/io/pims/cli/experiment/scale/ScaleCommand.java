package io.pims.cli.experiment.scale;

import io.pims.cli.carrier.CarrierOptions;
import io.pims.cli.cluster.Address;
import io.pims.cli.cluster.ServerOption;
import io.pims.cli.cluster.TlsOption;
import io.pims.cli.cluster.TokenOption;
import io.pims.cli.exit.FailureException;
import io.pims.cli.exit.WrongInputException;
import io.pims.cli.experiment.Results;
import io.pims.cli.load.ServerProcesses;
import io.pims.cli.load.Venue;
import io.pims.cli.status.Probe;
import io.pims.cli.table.CsvOutput;
import io.pims.cli.workload.Placement;
import io.pims.cli.workload.Plan;
import io.pims.cli.workload.Script;
import io.pims.client.PimsException;
import io.pims.server.net.HostAndPort;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims experiment scale}. */
@Command(
    name = "scale",
    description =
        "Loads real servers with real clients, and measures throughput, losses, latency and cost.",
    footer = {
      "",
      "Example:",
      "  pims experiment scale --servers 1,3 --clients 500,1000 --out results"
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class ScaleCommand implements Runnable {
  private static final List<Results.Chart> CHARTS =
      List.of(
          chart("Throughput", "pums_received_per_s"),
          chart("Share dropped", "dropped_pct"),
          chart("Median latency", "p50_ms"),
          chart("Latency, 99th percentile", "p99_ms"),
          chart("CPU per server", "cores_per_server"),
          chart("Channel traffic per server", "records_per_server_s"));

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "For results.csv and report.html.")
  private Path out;

  @Mixin private Sweep sweep;

  @Mixin private CarrierOptions carriers;

  @Option(
      names = "--db",
      paramLabel = "JDBC_URL",
      description =
          "A registry for the servers to share. With --placement region, they then declare their regions and clients follow.")
  private @Nullable String db;

  @Option(
      names = "--java-options",
      paramLabel = "WORDS",
      description = "For each server's JVM. Default: -Xmx1g.")
  private String javaOptions = "-Xmx1g";

  @Option(
      names = "--serve-options",
      paramLabel = "WORDS",
      description = "More flags for each pims serve, such as --tick=50ms.")
  private String serveOptions = "";

  @Option(
      names = "--connect",
      paramLabel = "HOST:PORT",
      converter = Address.class,
      description = "Loads the running cluster that this server is in, and starts none.")
  private @Nullable InetSocketAddress connect;

  @Mixin private TokenOption credential;
  @Mixin private TlsOption tls;

  private String stage = "";

  @Override
  public void run() {
    checkFlags();
    List<InetSocketAddress> running = connect == null ? List.of() : members(connect);
    Optional<String> token = connect == null ? Optional.empty() : credential.token();
    List<Plan> plans =
        running.isEmpty() ? sweep.plansForOwnServers() : sweep.plans(List.of(running.size()));
    List<String> names = Column.ALL.stream().map(Column::name).toList();
    Results results = new Results(out, "Scale", method(), names, CHARTS);
    CsvOutput csv = CsvOutput.start(spec.commandLine().getOut(), names.toArray(String[]::new));
    for (Plan plan : plans) {
      String label =
          "Run %d of %d, servers %d, clients %d: "
              .formatted(plans.indexOf(plan) + 1, plans.size(), plan.servers(), plan.clients());
      Consumer<String> progress = text -> show(label + text);
      progress.accept("working out the movement");
      Script script = new Script(plan);
      Trial trial =
          running.isEmpty()
              ? onOwnServers(script, progress)
              : play(script, new Venue(running, carriers.transport(), tls, token), progress);
      List<String> row = Column.ALL.stream().map(column -> column.cell().apply(trial)).toList();
      results.add(row);
      csv.row(row.toArray(String[]::new));
      spec.commandLine().getOut().flush();
      progress.accept(verdict(trial));
    }
  }

  private Trial onOwnServers(Script script, Consumer<String> progress) {
    progress.accept("starting the servers");
    List<String> options = words(javaOptions);
    try (ServerProcesses servers =
        ServerProcesses.start(script.plan().servers(), options, server -> flags(script, server))) {
      try {
        return play(script, new Venue(servers.addresses(), carriers.transport()), progress);
      } catch (FailureException e) {
        servers.requireAlive();
        throw e;
      }
    }
  }

  private Trial play(Script script, Venue venue, Consumer<String> progress) {
    try {
      return new Trial(script, venue, follows(), progress);
    } catch (PimsException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }

  private List<String> flags(Script script, int server) {
    List<String> flags = new ArrayList<>(List.of("--channel", carriers.channel().name()));
    flags.addAll(words(serveOptions));
    if (db != null) {
      flags.add("--db=" + db);
    }
    if (follows()) {
      flags.add("--region=" + script.region(server));
    }
    return flags;
  }

  private boolean follows() {
    return db != null && sweep.placement == Placement.REGION;
  }

  private void checkFlags() {
    if (connect == null) {
      refuse("has no effect without --connect", "--tls", "--tls-trust", "--token-file");
    } else {
      refuse(
          "is for servers that the experiment starts, and can't go with --connect",
          "--servers",
          "--channel",
          "--db",
          "--java-options",
          "--serve-options");
    }
  }

  private void refuse(String why, String... flags) {
    for (String flag : flags) {
      if (spec.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new WrongInputException(flag + " " + why);
      }
    }
  }

  private List<InetSocketAddress> members(InetSocketAddress server) {
    try {
      Stream<String> others = new Probe(tls).roster(server).join().others().stream().sorted();
      return Stream.concat(Stream.of(server), others.map(HostAndPort::parse)).toList();
    } catch (CompletionException e) {
      throw ServerOption.unreachable(server, Probe.explain(e), e);
    }
  }

  private String method() {
    int cores = Runtime.getRuntime().availableProcessors();
    String servers =
        connect != null
            ? "The servers were already running, and the generator had %d cores.".formatted(cores)
            : "The servers (%s, %s channel) shared %d cores with the generator, so the curves show work per server, not speed-up."
                .formatted((javaOptions + " " + serveOptions).strip(), carriers.channel(), cores);
    return "%s Clients used %s. %s Latency runs from when a move was due."
        .formatted(sweep.describe(), carriers.transport(), servers);
  }

  private void show(String text) {
    if (!text.equals(stage)) {
      stage = text;
      spec.commandLine().getErr().println(text);
    }
  }

  private static List<String> words(String text) {
    return Pattern.compile("\\s+").splitAsStream(text).filter(word -> !word.isEmpty()).toList();
  }

  private static String verdict(Trial trial) {
    if (trial.generatorFellBehind()) {
      return "the generator fell behind, so this row doesn't show what the servers can do";
    }
    return trial.holds() ? "holds" : "does not hold";
  }

  private static Results.Chart chart(String title, String column) {
    return new Results.Chart(title, "servers", "clients", column, false);
  }
}
