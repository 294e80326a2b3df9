package io.pims.cli.experiment.relevance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.Outcome;
import io.pims.model.Pacing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        .contains("Average bandwidth", "Peak bandwidth", "<td>a3<td>200");
    assertThat(outcome.out().lines().map(line -> line.substring(0, line.indexOf(','))))
        .containsExactly("a3_against", "none", "circle", "attenuated", "fov");
  }

  @Test
  void withoutAPolicyEachWalkingAvatarCostsFourUpdatesASecond() {
    Game.Bandwidth none = new Game(Pacing.Policy.NONE, 25, 1).play(60);
    assertThat(none.peak()).isEqualTo(24 * 4 * Player.BYTES_PER_UPDATE);
    assertThat(none.average()).isBetween(0.8 * none.peak(), none.peak());
  }

  /** On a virtual clock, so these are the same on every machine. */
  @Test
  void a3SavesWhatItsGeometryPromises() {
    double a3 = new Game(Pacing.Policy.A3, 50, 1).play(300).average();
    assertThat(a3).isLessThan(0.4 * new Game(Pacing.Policy.CIRCLE, 50, 1).play(300).average());
    assertThat(a3).isLessThan(0.7 * new Game(Pacing.Policy.FOV, 50, 1).play(300).average());
  }

  @Test
  void aFileForAFolderIsRefusedBeforeAnyWork() throws IOException {
    Path file = Files.createFile(folder.resolve("taken"));
    Outcome outcome = Outcome.of("experiment", "relevance", "--out", file.toString());
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains("--out must be a folder").doesNotContain("Playing");
  }
}
