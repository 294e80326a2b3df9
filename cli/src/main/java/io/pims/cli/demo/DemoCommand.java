package io.pims.cli.demo;

import io.pims.cli.options.PortOption;
import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.demo.Demo;
import io.pims.lab.demo.Town;
import io.pims.lab.failure.WrongInputException;
import io.pims.server.ChannelKind;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.OptionalInt;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims demo}. */
@Command(
    name = "demo",
    description = "Walks a generated crowd through three servers and checks what its clients saw.",
    footer = {"", "Example:", "  pims demo --seconds 10"},
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class DemoCommand implements Runnable {
  private static final int SECONDS_BETWEEN_LOGGED_LINES = 5;

  private final boolean onTerminal = Ansi.AUTO.enabled();

  @Spec private CommandSpec spec;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long to run. Default: 60, and on while the map is open.")
  private int seconds = 60;

  @Option(names = "--seed", paramLabel = "N", description = "Picks the walks. Default: 1.")
  private long seed = 1;

  @Mixin private PortOption port;

  @Override
  public void run() {
    if (seconds < 1) {
      throw new WrongInputException("--seconds must be 1 or more, got " + seconds);
    }
    OptionalInt firstPort = port.first(Town.DISTRICTS);
    PrintWriter err = spec.commandLine().getErr();
    err.printf(
        "Starting %s servers, each with a district of %s walkers that move %s times a second...%n",
        Town.DISTRICTS, Town.WALKERS_PER_DISTRICT, Demo.STEPS_PER_SECOND);
    Demo.Totals totals =
        LocalCluster.run(Town.DISTRICTS, ChannelKind.JMS, firstPort, cluster -> walk(cluster, err));
    if (onTerminal) {
      err.println();
    }
    summarise(totals, spec.commandLine().getOut());
  }

  private Demo.Totals walk(LocalCluster cluster, PrintWriter err) {
    err.printf("Live map: %s#demo%n", cluster.mapUrl());
    boolean openEnded = !spec.commandLine().getParseResult().hasMatchedOption("--seconds");
    return new Demo(cluster, new Town(seed))
        .run(seconds, () -> openEnded && cluster.isWatched(), now -> status(now, err));
  }

  /** Rewrites one status line on a terminal; elsewhere prints a new line every few seconds. */
  private void status(Demo.Totals totals, PrintWriter err) {
    if (onTerminal || totals.seconds() % SECONDS_BETWEEN_LOGGED_LINES == 0) {
      err.printf(
          Locale.ROOT,
          "%3d/%d s  %,7d interactions  %,d missed  traffic %5.1f%% of flooding%s",
          totals.seconds(),
          Math.max(seconds, totals.seconds()),
          totals.score().found(),
          totals.score().missed(),
          totals.percentOfFlooding(),
          onTerminal ? "\r" : System.lineSeparator());
    }
  }

  private static void summarise(Demo.Totals totals, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        """
        Moves published:         %,d in %d s
        Interactions found:      %,d (%,d between servers)
        Missed, by brute force:  %,d
        Traffic between servers: %,d records, %.1f%% of flooding's %,d
        """,
        totals.moves(),
        totals.seconds(),
        totals.score().found(),
        totals.score().foundApart(),
        totals.score().missed(),
        totals.records(),
        totals.percentOfFlooding(),
        totals.floodRecords());
  }
}
