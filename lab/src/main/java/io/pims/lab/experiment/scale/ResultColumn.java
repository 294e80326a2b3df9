package io.pims.lab.experiment.scale;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** A column of {@code results.csv}. docs/performance.md says what each means. */
record ResultColumn(String name, Function<Trial, String> cell) {
  static final List<ResultColumn> ALL =
      List.of(
          number("servers", 0, trial -> trial.plan.servers()),
          number("clients", 0, trial -> trial.plan.clients()),
          number("pums_sent_per_s", 0, Trial::movesPerSecond),
          number("pums_received_per_s", 0, Trial::updatesPerSecond),
          number("dropped_pct", 2, Trial::droppedPct),
          count("missed", trial -> trial.audit.missed()),
          number("p50_ms", 1, trial -> trial.latencyMillis(50)),
          number("p99_ms", 1, trial -> trial.latencyMillis(99)),
          number("server_cpu_s", 2, trial -> trial.serverCores() * trial.plan.seconds()),
          number("channel_records", 0, trial -> trial.recordsPerSecond() * trial.plan.seconds()),
          count("needed_records", trial -> trial.audit.neededRecords()),
          count("flood_records", trial -> trial.plan.measuredMoves() * (trial.plan.servers() - 1)),
          count("overlaps", trial -> trial.audit.overlaps()),
          number("mean_seen", 1, trial -> trial.audit.meanSeen()),
          number("cores_per_server", 3, trial -> trial.serverCores() / trial.plan.servers()),
          number(
              "records_per_server_s", 0, trial -> trial.recordsPerSecond() / trial.plan.servers()),
          number("calls_made_pct", 2, Trial::callsMadePct),
          number("generator_cores", 3, Trial::generatorCores),
          number("generator_late_p99_ms", 1, trial -> trial.scheduler.latenessMillis(99)),
          new ResultColumn(
              "generator_behind", trial -> Boolean.toString(trial.generatorFellBehind())),
          new ResultColumn("holds", trial -> Boolean.toString(trial.holds())));

  private static ResultColumn count(String name, ToLongFunction<Trial> figure) {
    return new ResultColumn(name, trial -> Long.toString(figure.applyAsLong(trial)));
  }

  private static ResultColumn number(String name, int decimals, ToDoubleFunction<Trial> figure) {
    String format = "%." + decimals + "f";
    return new ResultColumn(
        name, trial -> String.format(Locale.ROOT, format, figure.applyAsDouble(trial)));
  }
}
