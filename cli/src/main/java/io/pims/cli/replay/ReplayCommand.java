package io.pims.cli.replay;

import io.pims.cli.carrier.CarrierOptions;
import io.pims.cli.cluster.Address;
import io.pims.cli.cluster.LocalCluster;
import io.pims.cli.cluster.TlsOption;
import io.pims.cli.cluster.TokenOption;
import io.pims.cli.exit.FailureException;
import io.pims.cli.exit.WrongInputException;
import io.pims.cli.table.CsvOutput;
import io.pims.cli.trace.Trace;
import io.pims.cli.trace.TraceOptions;
import io.pims.client.ClientOptions;
import io.pims.client.PimsException;
import io.pims.wire.ObjectSpec;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims replay}. */
@Command(
    name = "replay",
    description = "Plays a file of movement through real servers and prints who met, as CSV.",
    footer = {
      "%nExample:",
      "  pims replay walks.csv --aura 0.75",
      "  pims replay walks.txt --aura 0.75 --columns time,id,x,y --pace 2 --fps 25"
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class ReplayCommand implements Runnable {
  private static final int MOST_SERVERS = 32;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A row for each object and time.")
  private Path file;

  @Mixin private TraceOptions traceOptions;

  @Option(
      names = "--pace",
      paramLabel = "X",
      description = "Plays in real time, X times as fast as recorded, and counts what is missed.")
  private @Nullable Double pace;

  @Option(
      names = "--swept",
      description = "Takes moves as straight paths, and also prints who passed between two times.")
  private boolean swept;

  @Option(names = "--servers", paramLabel = "N", description = "How many to start. Default: 3.")
  private int servers = 3;

  @Mixin private CarrierOptions carriers;

  @Option(
      names = "--connect",
      split = ",",
      paramLabel = "HOST:PORT",
      converter = Address.class,
      description = "Plays through these running servers, and starts none.")
  private List<InetSocketAddress> connect = List.of();

  @Mixin private TokenOption credential;
  @Mixin private TlsOption tls;

  @Option(
      names = "--world",
      paramLabel = "NAME",
      description = "The objects' world. Default: with --connect, a new one.")
  private @Nullable String world;

  @Override
  public void run() {
    checkFlags();
    Trace trace = Trace.read(file, traceOptions, pace != null, err()::println);
    int size = connect.isEmpty() ? servers : connect.size();
    err()
        .printf(
            "Playing %s objects over %s times on %s %s...%n",
            trace.subjects().size(), trace.frames(), size, size == 1 ? "server" : "servers");
    List<Interactions.Run> runs =
        connect.isEmpty()
            ? LocalCluster.run(
                servers, carriers.channel(), cluster -> play(trace, cluster.addresses()))
            : playConnected(trace);
    CsvOutput csv = CsvOutput.start(spec.commandLine().getOut(), "a", "b", "first", "last");
    for (Interactions.Run run : runs) {
      csv.row(
          trace.subjects().get(run.a()).id(),
          trace.subjects().get(run.b()).id(),
          trace.time(run.first()),
          trace.time(run.last()));
    }
    err().println("Interactions: " + runs.size());
  }

  private void checkFlags() {
    if (servers < 1 || servers > MOST_SERVERS) {
      throw new WrongInputException(
          "--servers must be from 1 to " + MOST_SERVERS + ", got " + servers);
    }
    if (pace != null && !(pace > 0 && Double.isFinite(pace))) {
      throw new WrongInputException("--pace must be more than 0, got " + pace);
    }
    if (pace == null && given("--fps")) {
      throw new WrongInputException("--fps has no effect without --pace");
    }
    if (connect.isEmpty() && (tls.isOn() || given("--token-file"))) {
      throw new WrongInputException(
          "--tls, --tls-trust and --token-file have no effect without --connect");
    }
    if (!connect.isEmpty() && (given("--servers") || given("--channel"))) {
      throw new WrongInputException(
          "--connect starts no servers: leave out --servers and --channel");
    }
  }

  private boolean given(String flag) {
    return spec.commandLine().getParseResult().hasMatchedOption(flag);
  }

  private List<Interactions.Run> playConnected(Trace trace) {
    if (world == null) {
      world = "replay-" + Integer.toHexString(ThreadLocalRandom.current().nextInt());
      err().println("World: " + world);
    }
    try {
      return play(trace, connect);
    } catch (PimsException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }

  private List<Interactions.Run> play(Trace trace, List<InetSocketAddress> members) {
    List<String> urls =
        members.stream()
            .map(at -> tls.secure(carriers.transport().url(at.getHostString(), at.getPort())))
            .toList();
    Interactions interactions =
        new Interactions(trace.subjects().stream().map(Trace.Subject::id).toList(), swept);
    try (Cast cast = new Cast(urls, options(), trace.subjects(), direction(trace))) {
      cast.requireOneCluster();
      if (pace == null) {
        Progress.over(trace.frames(), err(), new LockStep(trace, cast, interactions)::play);
      } else {
        err()
            .printf(
                Locale.ROOT,
                "This takes %,.1f s. Watch it at %s%n",
                trace.seconds(trace.frames() - 1) / pace,
                tls.secure(Address.http(members.get(0), "/").toString()));
        RealTime realTime = new RealTime(trace, cast, interactions, pace);
        Progress.over(trace.frames(), err(), realTime::play);
        err().println(realTime.verdict());
      }
    }
    return interactions.finish();
  }

  private ClientOptions options() {
    ClientOptions options = tls.applyTo(ClientOptions.defaults());
    return connect.isEmpty() ? options : credential.token().map(options::withToken).orElse(options);
  }

  private Cast.Direction direction(Trace trace) {
    String worldName = Objects.requireNonNullElse(world, "");
    if (pace == null) {
      return new Cast.Direction(worldName, swept, 1, object -> ObjectSpec.DEFAULT_MAX_SPEED);
    }
    double[] topSpeeds = RealTime.topSpeeds(trace);
    return new Cast.Direction(worldName, swept, pace, object -> topSpeeds[object]);
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
