package io.pims.lab.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One HTML page that needs no network: the chart library is inside it. */
public record HtmlReport(String title, String method, List<String> columns, List<Chart> charts) {
  /** A column, and its name in plain words with its unit. */
  public record Axis(String column, String label) {}

  /** {@code y} over {@code x}, with a line for each value of {@code series}. */
  public record Chart(String title, Axis series, Axis x, Axis y, boolean logarithmic) {}

  private static final String LIBRARY =
      "/META-INF/resources/webjars/chart.js/4.5.1/dist/chart.umd.min.js";
  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%1$s</title>
      <style>
        body { font: 15px/1.5 system-ui, sans-serif; margin: 2em auto; max-width: 76em; padding: 0 1em }
        main { display: grid; gap: 2em; grid-template-columns: repeat(auto-fit, minmax(min(28em, 100%%), 1fr)) }
        main div { min-width: 0; height: 20em; position: relative }
        table { border-collapse: collapse; display: block; margin-top: 2em; overflow-x: auto }
        th, td { border-bottom: 1px solid #ddd; padding: .2em .8em; text-align: right }
      </style>
      <script>%2$s</script>
      <h1>%1$s</h1>
      <p><strong>%6$s</strong></p>
      <p>%3$s</p>
      <main>
      %4$s</main>
      <table>
      %5$s</table>
      </html>
      """;

  String render(String verdict, List<List<String>> rows) {
    StringBuilder figures = new StringBuilder();
    for (int i = 0; i < charts.size(); i++) {
      figures.append(
          "<div><canvas id=\"c%1$s\"></canvas></div><script>new Chart(\"c%1$s\", %2$s)</script>\n"
              .formatted(i, configuration(charts.get(i), rows)));
    }
    StringBuilder table = new StringBuilder(line("th", columns));
    rows.forEach(row -> table.append(line("td", row)));
    return PAGE.formatted(
        escape(title), library(), escape(method), figures, table, escape(verdict));
  }

  private String configuration(Chart chart, List<List<String>> rows) {
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("type", "line");
    ArrayNode datasets = root.putObject("data").putArray("datasets");
    Map<String, ArrayNode> lines = new HashMap<>();
    for (List<String> row : rows) {
      lines
          .computeIfAbsent(
              cell(row, chart.series()),
              name ->
                  datasets
                      .addObject()
                      .put("label", chart.series().label() + ": " + name)
                      .putArray("data"))
          .addObject()
          .put("x", Double.parseDouble(cell(row, chart.x())))
          .put("y", Double.parseDouble(cell(row, chart.y())));
    }
    ObjectNode options =
        root.putObject("options").put("animation", false).put("maintainAspectRatio", false);
    caption(options.putObject("plugins"), chart.title());
    ObjectNode scales = options.putObject("scales");
    caption(scales.putObject("x").put("type", "linear"), chart.x().label());
    caption(
        scales
            .putObject("y")
            .put("beginAtZero", true)
            .put("type", chart.logarithmic() ? "logarithmic" : "linear"),
        chart.y().label());
    return root.toString().replace("<", "\\u003c");
  }

  private String cell(List<String> row, Axis axis) {
    return row.get(columns.indexOf(axis.column()));
  }

  private static void caption(ObjectNode owner, String text) {
    owner.putObject("title").put("display", true).put("text", text);
  }

  private static String line(String tag, List<String> cells) {
    return cells.stream()
        .map(cell -> "<" + tag + ">" + escape(cell))
        .collect(Collectors.joining("", "<tr>", "\n"));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  private static String library() {
    try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream(LIBRARY), LIBRARY)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
