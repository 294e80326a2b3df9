package io.pims.lab.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFolderTest {
  private static final HtmlReport.Axis LOAD = new HtmlReport.Axis("n", "Load (clients)");
  private static final HtmlReport REPORT =
      new HtmlReport(
          "Title",
          "The method.",
          List.of("n"),
          List.of(new HtmlReport.Chart("Chart", LOAD, LOAD, LOAD, false)));

  private final List<String> notes = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void everyEarlierRunIsKeptAndARunWithNoRowChangesNothing() {
    open().add(List.of("1"), "First.");
    open().add(List.of("2"), "Second.");
    ResultFolder third = open();
    assertThat(folder.resolve("results.csv")).hasContent("n\n2\n");
    third.add(List.of("3"), "Third.");
    third.add(List.of("4"), "Third.");

    assertThat(folder.resolve("results-1.csv")).hasContent("n\n1\n");
    assertThat(folder.resolve("results-2.csv")).hasContent("n\n2\n");
    assertThat(folder.resolve("report-2.html")).content().contains("Second.");
    assertThat(folder.resolve("results.csv")).hasContent("n\n3\n4\n");
    assertThat(folder.toFile().list()).hasSize(6);
    assertThat(notes).contains("The earlier results.csv is now " + folder.resolve("results-1.csv"));
  }

  @Test
  void theReportFitsAPhoneAndLeadsWithItsVerdict() {
    open().add(List.of("1"), "It holds.");

    assertThat(folder.resolve("report.html"))
        .content()
        .containsSubsequence(
            "name=\"viewport\"", "<h1>", "It holds.", "The method.", "\"text\":\"Load (clients)\"");
  }

  private ResultFolder open() {
    return new ResultFolder(folder, REPORT, notes::add);
  }
}
