package io.pims.cli.experiment;

import io.pims.lab.experiment.relevance.RelevanceExperiment;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.CsvOutput;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims experiment relevance}. */
@Command(
    name = "relevance",
    description = "Compares the bandwidth of the five view policies, and prints what A3 saves.",
    footer = {"", "Example:", "  pims experiment relevance --out results"},
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class RelevanceCommand implements Runnable {

  private static final int MAX_MINUTES = 24 * 60;

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "For results.csv and report.html. Earlier ones are kept, with a number.")
  private Path out;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "Of each game, on a virtual clock. Default: 20.")
  private int minutes = 20;

  @Option(names = "--seed", paramLabel = "N", description = "For the movement. Default: 1.")
  private long seed = 1;

  @Override
  public void run() {
    if (minutes < 1 || minutes > MAX_MINUTES) {
      throw new WrongInputException(
          "--minutes must be from 1 to " + MAX_MINUTES + ", got " + minutes);
    }
    List<RelevanceExperiment.Saving> savings =
        RelevanceExperiment.run(out, minutes, seed, spec.commandLine().getErr()::println);
    CsvOutput csv =
        CsvOutput.start(
            spec.commandLine().getOut(), "a3_against", "avg_saving_pct", "max_saving_pct");
    savings.forEach(saving -> csv.row(saving.against(), saving.average(), saving.peak()));
  }
}
