package io.pims.cli.replay;

import io.pims.cli.cluster.LocalCluster;
import io.pims.cli.cluster.TransportKind;
import io.pims.cli.exit.WrongInputException;
import io.pims.cli.table.CsvOutput;
import io.pims.cli.table.Table;
import io.pims.server.ChannelKind;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims replay}. */
@Command(
    name = "replay",
    description = "Plays a file of movement through real servers and prints who met, as CSV.",
    footer = {"", "Example:", "  pims replay walks.txt --aura 0.75 --columns time,id,x,y"},
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class ReplayCommand implements Runnable {
  private static final int MOST_SERVERS = 32;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A row for each object and time.")
  private Path file;

  @Option(
      names = "--aura",
      paramLabel = "R",
      required = true,
      description = "Every object's radius, in the file's unit; metres for lat and lon.")
  private double aura;

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      description =
          "By position (id,time,x,y; _ skips one) or by name (time=frame,id=player)."
              + " Roles: id, time, x, y, z, lat, lon. Default: from the header.")
  private String columns = "";

  @Option(
      names = "--swept",
      description = "Takes moves as straight paths, and also prints who passed between two times.")
  private boolean swept;

  @Option(names = "--servers", paramLabel = "N", description = "How many to start. Default: 3.")
  private int servers = 3;

  @Option(names = "--channel", paramLabel = "KIND", description = "Between servers: jms or corba.")
  private ChannelKind channel = ChannelKind.JMS;

  @Option(names = "--transport", paramLabel = "KIND", description = "From the clients: json.")
  private TransportKind transport = TransportKind.JSON;

  @Override
  public void run() {
    if (!(aura >= 0 && aura <= Trace.LARGEST_SIZE)) {
      throw new WrongInputException(
          "--aura must be from 0 to " + Trace.LARGEST_SIZE + ", got " + aura);
    }
    if (servers < 1 || servers > MOST_SERVERS) {
      throw new WrongInputException(
          "--servers must be from 1 to " + MOST_SERVERS + ", got " + servers);
    }
    PrintWriter err = spec.commandLine().getErr();
    Trace trace = read(err);
    err.printf(
        "Playing %s objects over %s times on %s %s...%n",
        trace.lastFrames().size(),
        trace.frames().size(),
        servers,
        servers == 1 ? "server" : "servers");
    List<Interactions.Run> runs =
        LocalCluster.run(
            servers, channel, cluster -> new Playback(cluster, transport, aura, swept).play(trace));
    CsvOutput csv = CsvOutput.start(spec.commandLine().getOut(), "a", "b", "first", "last");
    for (Interactions.Run run : runs) {
      csv.row(
          run.a(),
          run.b(),
          trace.frames().get(run.first()).time(),
          trace.frames().get(run.last()).time());
    }
    err.println("Interactions: " + runs.size());
  }

  private Trace read(PrintWriter err) {
    try (Table table = Table.open(file)) {
      Columns found = Columns.find(table, columns);
      err.println("Reading " + found.describe(table));
      return Trace.read(table, found);
    }
  }
}
