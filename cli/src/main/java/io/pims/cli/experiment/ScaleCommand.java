package io.pims.cli.experiment;

import io.pims.cli.options.AddressConverter;
import io.pims.cli.options.PortOption;
import io.pims.cli.options.ServerOption;
import io.pims.cli.options.TlsOption;
import io.pims.cli.options.TokenOption;
import io.pims.cli.options.TransportOptions;
import io.pims.cli.serve.ServeCommand;
import io.pims.lab.experiment.scale.ScaleExperiment;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.load.LoadTarget;
import io.pims.lab.metrics.StatusClient;
import io.pims.lab.table.CsvOutput;
import io.pims.lab.workload.RunPlan;
import io.pims.server.net.HostAndPort;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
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

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "For results.csv and report.html. Earlier ones are kept, with a number.")
  private Path out;

  @Mixin private RunOptions sweep;

  @Mixin private PortOption port;
  @Mixin private TransportOptions transports;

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
      converter = AddressConverter.class,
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
    List<RunPlan> plans =
        running.isEmpty() ? sweep.plansForOwnServers() : sweep.plans(List.of(running.size()));
    OptionalInt firstPort = port.first(plans.get(plans.size() - 1).servers());
    ScaleExperiment experiment =
        new ScaleExperiment(out, method(), spec.commandLine().getErr()::println);
    CsvOutput csv =
        CsvOutput.start(
            spec.commandLine().getOut(), ScaleExperiment.COLUMNS.toArray(String[]::new));
    for (RunPlan plan : plans) {
      String label =
          "Run %d of %d, servers %d, clients %d: "
              .formatted(plans.indexOf(plan) + 1, plans.size(), plan.servers(), plan.clients());
      Consumer<String> progress = text -> show(label + text);
      ScaleExperiment.RunResult result =
          running.isEmpty()
              ? experiment.runOnNewServers(
                  launch(firstPort), transports.transport(), plan, progress)
              : experiment.runOn(
                  new LoadTarget(running, transports.transport(), tls.get(), token),
                  plan,
                  progress);
      csv.row(result.cells().toArray(String[]::new));
      spec.commandLine().getOut().flush();
      progress.accept(result.verdict());
    }
  }

  private ScaleExperiment.ServerLaunch launch(OptionalInt firstPort) {
    List<String> flags = new ArrayList<>(List.of("--channel", transports.channel().name()));
    flags.addAll(words(serveOptions));
    return new ScaleExperiment.ServerLaunch(
        spec.root().userObject().getClass(), words(javaOptions), flags, db, firstPort);
  }

  private void checkFlags() {
    if (connect == null) {
      refuse("has no effect without --connect", "--tls", "--tls-trust", "--token-file");
      checkServeOptions();
    } else {
      refuse(
          "is for servers that the experiment starts, and can't go with --connect",
          "--servers",
          "--channel",
          "--port",
          "--db",
          "--java-options",
          "--serve-options");
    }
  }

  /** Parses the flags as each server will, with stand-ins for those that the experiment sets. */
  private void checkServeOptions() {
    List<String> flags = new ArrayList<>(List.of("--port=1", "--data=data", "--name=name"));
    flags.addAll(launch(OptionalInt.empty()).flags());
    if (db != null) {
      flags.add("--db=" + db);
    }
    try {
      new CommandLine(new ServeCommand())
          .setExpandAtFiles(false)
          .parseArgs(flags.toArray(String[]::new));
    } catch (CommandLine.OverwrittenOptionException e) {
      throw new WrongInputException(
          "--serve-options: "
              + e.getMessage()
              + "; the experiment sets --port, --data, --name and --channel itself",
          e);
    } catch (CommandLine.ParameterException e) {
      throw new WrongInputException("--serve-options: " + e.getMessage(), e);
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
      Stream<String> others =
          new StatusClient(tls.get()).roster(server).join().others().stream().sorted();
      return Stream.concat(Stream.of(server), others.map(HostAndPort::parse)).toList();
    } catch (CompletionException e) {
      throw ServerOption.unreachable(server, StatusClient.explain(e), e);
    }
  }

  private String method() {
    int cores = Runtime.getRuntime().availableProcessors();
    String servers =
        connect != null
            ? "The servers were already running, and the generator had %d cores.".formatted(cores)
            : "The servers (%s, %s channel) shared %d cores with the generator, so the curves show work per server, not speed-up."
                .formatted((javaOptions + " " + serveOptions).strip(), transports.channel(), cores);
    return "%s Clients used %s. %s Latency runs from when a move was due."
        .formatted(sweep.describe(), transports.transport(), servers);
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
}
