package io.pims.cli.replay;

import io.pims.cli.options.AddressConverter;
import io.pims.cli.options.PortOption;
import io.pims.cli.options.TlsOption;
import io.pims.cli.options.TokenOption;
import io.pims.cli.options.TraceOptions;
import io.pims.cli.options.TransportOptions;
import io.pims.client.ClientOptions;
import io.pims.client.PimsException;
import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.failure.FailureException;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.replay.Interactions;
import io.pims.lab.replay.Replay;
import io.pims.lab.table.CsvOutput;
import io.pims.lab.trace.Trace;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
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
  private static final int MAX_SERVERS = 32;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "Movement as CSV or other columns of text, JSON, GPX or SUMO's XML.")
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

  @Mixin private PortOption port;
  @Mixin private TransportOptions transports;

  @Option(
      names = "--connect",
      split = ",",
      paramLabel = "HOST:PORT",
      converter = AddressConverter.class,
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
    OptionalInt firstPort = port.first(servers);
    Trace trace = Trace.read(file, traceOptions.format(), pace != null, err()::println);
    int size = connect.isEmpty() ? servers : connect.size();
    err()
        .printf(
            "Playing %s objects over %s times on %s %s...%n",
            trace.objects().size(), trace.frames(), size, size == 1 ? "server" : "servers");
    List<Interactions.Run> runs =
        connect.isEmpty()
            ? LocalCluster.run(
                servers,
                transports.channel(),
                firstPort,
                cluster -> play(trace, cluster.addresses()))
            : playConnected(trace);
    CsvOutput csv = CsvOutput.start(spec.commandLine().getOut(), "a", "b", "first", "last");
    for (Interactions.Run run : runs) {
      csv.row(
          trace.objects().get(run.a()).id(),
          trace.objects().get(run.b()).id(),
          trace.time(run.first()),
          trace.time(run.last()));
    }
    err().println("Interactions: " + runs.size());
  }

  private void checkFlags() {
    if (servers < 1 || servers > MAX_SERVERS) {
      throw new WrongInputException(
          "--servers must be from 1 to " + MAX_SERVERS + ", got " + servers);
    }
    if (pace != null && !(pace > 0 && Double.isFinite(pace))) {
      throw new WrongInputException("--pace must be more than 0, got " + pace);
    }
    if (pace == null && given("--fps")) {
      throw new WrongInputException("--fps has no effect without --pace");
    }
    if (connect.isEmpty() && (tls.get().isOn() || given("--token-file"))) {
      throw new WrongInputException(
          "--tls, --tls-trust and --token-file have no effect without --connect");
    }
    if (!connect.isEmpty() && (given("--servers") || given("--channel") || given("--port"))) {
      throw new WrongInputException(
          "--connect starts no servers: leave out --servers, --channel and --port");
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
            .map(
                at ->
                    tls.get().secure(transports.transport().url(at.getHostString(), at.getPort())))
            .toList();
    Replay.Mode mode = new Replay.Mode(Objects.requireNonNullElse(world, ""), swept, pace);
    try (Replay replay = new Replay(trace, urls, options(), mode)) {
      if (pace != null) {
        err()
            .printf(
                Locale.ROOT,
                "This takes %,.1f s. Watch it at %s%n",
                trace.seconds(trace.frames() - 1) / pace,
                tls.get().httpUrl(members.get(0), "/") + worldFragment());
      }
      FrameProgress.over(trace.frames(), err(), replay::play);
      replay.verdict().ifPresent(err()::println);
      return replay.finish();
    }
  }

  private String worldFragment() {
    return world == null ? "" : "#world=" + URLEncoder.encode(world, StandardCharsets.UTF_8);
  }

  private ClientOptions options() {
    ClientOptions options = tls.get().applyTo(ClientOptions.defaults());
    return connect.isEmpty() ? options : credential.token().map(options::withToken).orElse(options);
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
