package io.pims.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pims.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RelevanceTest {
  @TempDir Path folder;

  @Test
  void writesEveryPolicyAndSizeAndPrintsTheSavings() throws IOException {
    Outcome outcome =
        Outcome.of("experiment", "relevance", "--out", folder.toString(), "--minutes", "1");
    assertThat(outcome.exitCode()).isZero();
    assertThat(Files.readAllLines(folder.resolve("results.csv")))
        .startsWith("policy,avatars,avg_bytes_per_s,max_bytes_per_s")
        .hasSize(1 + 5 * 8)
        .anyMatch(line -> line.startsWith("attenuated,25,"))
        .anyMatch(line -> line.startsWith("a3,200,"));
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("Average bandwidth", "Peak bandwidth", "<td>a3<td>200", "(bytes per second)");
    assertThat(outcome.out().lines().map(line -> line.substring(0, line.indexOf(','))))
        .containsExactly("a3_against", "none", "circle", "attenuated", "fov");
    List<String> results = Files.readAllLines(folder.resolve("results.csv"));
    for (String line : outcome.out().lines().skip(1).toList()) {
      String[] cells = line.split(",", -1);
      assertThat(folder.resolve("report.html"))
          .content()
          .contains(cells[1] + "% against " + cells[0]);
      for (int figure = 0; figure < 2; figure++) {
        double[] a3 = column(results, "a3", 2 + figure);
        double[] other = column(results, cells[0], 2 + figure);
        double saving =
            IntStream.range(0, 8).mapToDouble(i -> 100 * (1 - a3[i] / other[i])).sum() / 8;
        assertThat(Double.parseDouble(cells[1 + figure])).as(line).isCloseTo(saving, within(0.1));
      }
    }
  }

  private static double[] column(List<String> results, String policy, int column) {
    return results.stream()
        .filter(line -> line.startsWith(policy + ","))
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .toArray();
  }

  @Test
  void aFileForAFolderIsRefusedBeforeAnyWork() throws IOException {
    Path file = Files.createFile(folder.resolve("taken"));
    Outcome outcome = Outcome.of("experiment", "relevance", "--out", file.toString());
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains("--out must be a folder").doesNotContain("Playing");
  }
}
