package io.pims.lab.experiment.relevance;

import static java.util.Objects.requireNonNull;

import io.pims.lab.experiment.HtmlReport;
import io.pims.lab.experiment.ResultFolder;
import io.pims.model.Pacing;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Plays a game for each policy and number of avatars, and compares their bandwidth. */
public final class RelevanceExperiment {
  private static final List<Integer> AVATARS = List.of(25, 50, 75, 100, 125, 150, 175, 200);
  private static final String METHOD =
      "Avatars walk between random points of a 750 x 750 area for %s minutes (seed %s). View distance"
          + " 120, critical distance 40, angle 180 degrees, normal interval 250 ms, 100 bytes an"
          + " update. Figures are for one client: the mean of %s.";

  /** How much less bandwidth A3 takes than another policy, in percent to one decimal. */
  public record Saving(String against, String average, String peak) {}

  private RelevanceExperiment() {}

  /** Writes the results to {@code out}, and tells {@code notes} of its progress. */
  public static List<Saving> run(Path out, int minutes, long seed, Consumer<String> notes) {
    HtmlReport report =
        new HtmlReport(
            "Bandwidth by view policy",
            METHOD.formatted(minutes, seed, RelevanceGame.PLAYERS),
            List.of("policy", "avatars", "avg_bytes_per_s", "max_bytes_per_s"),
            List.of(
                chart("Average bandwidth", "avg_bytes_per_s"),
                chart("Peak bandwidth", "max_bytes_per_s")));
    ResultFolder results = new ResultFolder(out, report, notes);
    Map<Pacing.Policy, List<RelevanceGame.Bandwidth>> byPolicy = new EnumMap<>(Pacing.Policy.class);
    for (Pacing.Policy policy : Pacing.Policy.values()) {
      notes.accept("Playing with policy " + name(policy) + "...");
      List<RelevanceGame.Bandwidth> games =
          AVATARS.parallelStream()
              .map(avatars -> new RelevanceGame(policy, avatars, seed).play(60 * minutes))
              .toList();
      byPolicy.put(policy, games);
      for (int i = 0; i < games.size(); i++) {
        results.add(
            List.of(
                name(policy),
                AVATARS.get(i).toString(),
                tenths(games.get(i).average()),
                tenths(games.get(i).peak())),
            verdict(byPolicy));
      }
    }
    return savings(byPolicy);
  }

  private static HtmlReport.Chart chart(String title, String column) {
    return new HtmlReport.Chart(
        title,
        new HtmlReport.Axis("policy", "Policy"),
        new HtmlReport.Axis("avatars", "Avatars in the game"),
        new HtmlReport.Axis(column, "Received by one client (bytes per second)"),
        true);
  }

  private static String verdict(Map<Pacing.Policy, List<RelevanceGame.Bandwidth>> byPolicy) {
    if (byPolicy.size() < Pacing.Policy.values().length) {
      return "Not every policy has been played, so there is no verdict.";
    }
    return savings(byPolicy).stream()
        .map(saving -> saving.average() + "% against " + saving.against())
        .collect(Collectors.joining(", ", "On average, A3 saves ", "."));
  }

  private static List<Saving> savings(Map<Pacing.Policy, List<RelevanceGame.Bandwidth>> byPolicy) {
    List<RelevanceGame.Bandwidth> a3 = requireNonNull(byPolicy.get(Pacing.Policy.A3));
    return byPolicy.entrySet().stream()
        .filter(other -> other.getKey() != Pacing.Policy.A3)
        .map(
            other ->
                new Saving(
                    name(other.getKey()),
                    saving(a3, other.getValue(), RelevanceGame.Bandwidth::average),
                    saving(a3, other.getValue(), RelevanceGame.Bandwidth::peak)))
        .toList();
  }

  /** As in the paper: the mean of the savings at each number of avatars. */
  private static String saving(
      List<RelevanceGame.Bandwidth> a3,
      List<RelevanceGame.Bandwidth> other,
      ToDoubleFunction<RelevanceGame.Bandwidth> figure) {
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
