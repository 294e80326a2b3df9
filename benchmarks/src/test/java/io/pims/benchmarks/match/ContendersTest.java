package io.pims.benchmarks.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pims.benchmarks.match.Contender.PairCounts;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ContendersTest {
  @ParameterizedTest
  @EnumSource
  void allCountTheSameEntersAndLeaves(MatchScene scene) throws IOException {
    Recording recording = scene.record(1000);
    List<PairCounts> expected = TrackerComparison.countsByStep(new RebuiltGrid(recording));
    assertThat(expected.get(0).pairs()).isPositive();

    Recording reloaded = Recording.load(recording.save());
    for (String name : Contender.NAMES) {
      assertThat(TrackerComparison.countsByStep(Contender.named(name, reloaded)))
          .as(name)
          .isEqualTo(expected);
    }
  }

  @Test
  void aRecordingEndsWhereItBegan() {
    Recording recording = MatchScene.MOSTLY_STILL.record(1500);
    Contender contender = Contender.named("tiled-clt", recording);
    long pairs = contender.counts().pairs();
    recording.steps.forEach(contender::play);
    assertThat(contender.counts().leaves()).isPositive();
    assertThat(contender.counts().pairs()).isEqualTo(pairs);
  }

  @Test
  void aWrongCountStopsTheRun() {
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                TrackerComparison.compare(
                    "x", List.of(new PairCounts(3, 1)), List.of(new PairCounts(2, 0))))
        .withMessageContaining("x counted");
  }
}
