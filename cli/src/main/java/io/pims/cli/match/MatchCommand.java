package io.pims.cli.match;

import io.pims.cli.options.TableOptions;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.region.RegionFile;
import io.pims.lab.table.CsvOutput;
import io.pims.match.Ranges;
import java.nio.file.Path;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code pims match}. */
@Command(
    name = "match",
    description = {
      "Find the publishers and subscribers whose regions overlap.",
      "Prints CSV publisher,subscriber: each pair once, in the order of the file."
    },
    footer = {"%nExample:", "  pims match regions.csv --half-open"})
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class MatchCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "CSV region,role,lo1,hi1,lo2,hi2,... A role is publisher or subscriber. Rows with one"
              + " name make one region, and an empty bound is unbounded.")
  Path path;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      converter = Algorithm.Converter.class,
      description =
          "One of ${COMPLETION-CANDIDATES}. All print the same. Default: ${DEFAULT-VALUE}.")
  Algorithm algorithm = Algorithm.TILED_CLT;

  @Option(
      names = "--half-open",
      description = "Ranges leave out their upper bound, as in HLA. Without it, touching counts.")
  boolean halfOpen;

  @Mixin TableOptions table = new TableOptions();

  @Override
  public void run() {
    RegionFile file =
        RegionFile.read(
            path,
            table.format(),
            halfOpen ? Ranges.HALF_OPEN : Ranges.CLOSED,
            spec.commandLine().getErr()::println);
    Stream<RegionFile.Match> matches = match(file);
    CsvOutput csv = CsvOutput.start(spec.commandLine().getOut(), "publisher", "subscriber");
    matches.forEachOrdered(match -> csv.row(match.publisher(), match.subscriber()));
  }

  private Stream<RegionFile.Match> match(RegionFile file) {
    ForkJoinPool cores = new ForkJoinPool();
    try {
      return file.matches(algorithm.matcher(cores));
    } catch (IllegalArgumentException tooLarge) {
      throw new WrongInputException(tooLarge.getMessage() + " (--algorithm tiled-clt)", tooLarge);
    } finally {
      cores.shutdown();
    }
  }
}
