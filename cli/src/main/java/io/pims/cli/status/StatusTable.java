package io.pims.cli.status;

import io.pims.lab.metrics.MetricsScrape;
import io.pims.lab.metrics.StatusClient;
import io.pims.wire.Excerpt;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Lays out a row for each server, with words to the left and figures to the right. */
final class StatusTable {
  private static final int WORD_COLUMNS = 4;
  private static final List<String> HEADER =
      List.of(
          "SERVER",
          "ADDRESS",
          "STATUS",
          "REGISTRY",
          "PEERS",
          "CLIENTS",
          "OBJECTS",
          "PAIRS",
          "MOVES/S",
          "UPDATES/S",
          "RECORDS/S",
          "DROPPED",
          "TICK MS");

  private final List<List<String>> rows = new ArrayList<>(List.of(HEADER));

  void addUp(String address, StatusClient.ServerStatus report) {
    MetricsScrape now = report.later();
    ToDoubleFunction<String> rate = meter -> now.perSecondSince(report.earlier(), meter);
    double ticks = rate.applyAsDouble("tick_seconds_count");
    List<String> row = new ArrayList<>(List.of(Excerpt.of(report.health().name()), address, "up"));
    row.add(registryState(report));
    DoubleStream.of(
            report.health().peers(),
            now.get("clients"),
            now.get("objects"),
            now.get("pairs"),
            rate.applyAsDouble("moves_received_total"),
            rate.applyAsDouble("updates_sent_total"),
            rate.applyAsDouble("channel_records_sent_total"),
            now.dropped())
        .forEach(figure -> row.add(String.format(Locale.ROOT, "%.0f", figure)));
    row.add(
        ticks == 0
            ? "-"
            : String.format(
                Locale.ROOT, "%.2f", 1e3 * rate.applyAsDouble("tick_seconds_sum") / ticks));
    rows.add(row);
  }

  /** Up, down, or a dash for a server of a release that does not say. */
  static String registryState(StatusClient.ServerStatus report) {
    Double up = report.later().sums().get("registry_up");
    if (up == null) {
      return "-";
    }
    return up > 0 ? "up" : "down";
  }

  void addDown(String address) {
    List<String> row = new ArrayList<>(List.of("-", address, "down"));
    row.addAll(Collections.nCopies(HEADER.size() - row.size(), "-"));
    rows.add(row);
  }

  void print(PrintWriter out) {
    String format =
        IntStream.range(0, HEADER.size())
            .mapToObj(column -> "%" + (column < WORD_COLUMNS ? "-" : "") + width(column) + "s")
            .collect(Collectors.joining("  ", "", "%n"));
    rows.forEach(row -> out.printf(format, row.toArray()));
    out.flush();
  }

  private int width(int column) {
    return rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
  }
}
