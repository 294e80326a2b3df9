package io.pims.lab.metrics;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** One scrape of a server's {@code /metrics}, with each meter summed over its labels. */
public record MetricsScrape(Map<String, Double> sums, long atNanos) {
  private static final Pattern SAMPLE =
      Pattern.compile("^(?:pims|process)_(\\w+)(?:\\{.*})? ([-+\\d.Ee]+)$", Pattern.MULTILINE);

  static MetricsScrape of(String text, long atNanos) {
    Map<String, Double> sums = new HashMap<>();
    SAMPLE
        .matcher(text)
        .results()
        .forEach(line -> sums.merge(line.group(1), Double.valueOf(line.group(2)), Double::sum));
    return new MetricsScrape(sums, atNanos);
  }

  public double get(String meter) {
    return sums.getOrDefault(meter, 0.0);
  }

  public double perSecondSince(MetricsScrape earlier, String meter) {
    return (get(meter) - earlier.get(meter)) * 1e9 / (atNanos - earlier.atNanos);
  }

  /** Updates and moves that newer ones overwrote, and anything else that found no room. */
  public double dropped() {
    return sums.keySet().stream()
        .filter(m -> m.endsWith("dropped_total"))
        .mapToDouble(this::get)
        .sum();
  }
}
