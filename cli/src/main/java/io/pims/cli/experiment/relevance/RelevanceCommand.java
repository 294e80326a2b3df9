package io.pims.cli.experiment.relevance;

import static java.util.Objects.requireNonNull;

import io.pims.cli.exit.WrongInputException;
import io.pims.cli.experiment.Results;
import io.pims.cli.table.CsvOutput;
import io.pims.model.Pacing;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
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
  private static final List<Integer> AVATARS = List.of(25, 50, 75, 100, 125, 150, 175, 200);
  private static final int MOST_MINUTES = 24 * 60;
  private static final String METHOD =
      "Avatars walk between random points of a 750 x 750 area for %s minutes (seed %s). View distance"
          + " 120, critical distance 40, angle 180 degrees, normal interval 250 ms, 100 bytes an"
          + " update. Figures are for one client: the mean of %s.";

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "For results.csv and report.html.")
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
    if (minutes < 1 || minutes > MOST_MINUTES) {
      throw new WrongInputException(
          "--minutes must be from 1 to " + MOST_MINUTES + ", got " + minutes);
    }
    Results results =
        new Results(
            out,
            "Bandwidth by view policy",
            METHOD.formatted(minutes, seed, Game.PLAYERS),
            List.of("policy", "avatars", "avg_bytes_per_s", "max_bytes_per_s"),
            List.of(
                new Results.Chart(
                    "Average bandwidth", "policy", "avatars", "avg_bytes_per_s", true),
                new Results.Chart("Peak bandwidth", "policy", "avatars", "max_bytes_per_s", true)));
    Map<Pacing.Policy, List<Game.Bandwidth>> byPolicy = new EnumMap<>(Pacing.Policy.class);
    for (Pacing.Policy policy : Pacing.Policy.values()) {
      spec.commandLine().getErr().println("Playing with policy " + name(policy) + "...");
      List<Game.Bandwidth> games =
          AVATARS.parallelStream()
              .map(avatars -> new Game(policy, avatars, seed).play(60 * minutes))
              .toList();
      for (int i = 0; i < games.size(); i++) {
        results.add(
            List.of(
                name(policy),
                AVATARS.get(i).toString(),
                tenths(games.get(i).average()),
                tenths(games.get(i).peak())));
      }
      byPolicy.put(policy, games);
    }
    printSavings(requireNonNull(byPolicy.remove(Pacing.Policy.A3)), byPolicy);
  }

  private void printSavings(
      List<Game.Bandwidth> a3, Map<Pacing.Policy, List<Game.Bandwidth>> others) {
    CsvOutput csv =
        CsvOutput.start(
            spec.commandLine().getOut(), "a3_against", "avg_saving_pct", "max_saving_pct");
    others.forEach(
        (policy, games) ->
            csv.row(
                name(policy),
                saving(a3, games, Game.Bandwidth::average),
                saving(a3, games, Game.Bandwidth::peak)));
  }

  /** As in the paper: the mean of the savings at each number of avatars. */
  private static String saving(
      List<Game.Bandwidth> a3,
      List<Game.Bandwidth> other,
      ToDoubleFunction<Game.Bandwidth> figure) {
    double share = 0;
    for (int i = 0; i < a3.size(); i++) {
      share += figure.applyAsDouble(a3.get(i)) / figure.applyAsDouble(other.get(i)) / a3.size();
    }
    return tenths(100 * (1 - share));
  }

  private static String name(Pacing.Policy policy) {
    return policy.name().toLowerCase(Locale.ROOT);
  }

  private static String tenths(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }
}
