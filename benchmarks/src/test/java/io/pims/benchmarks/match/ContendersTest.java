package io.pims.benchmarks.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pims.benchmarks.match.Contender.Tally;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ContendersTest {
  @ParameterizedTest
  @EnumSource
  void allCountTheSameEntersAndLeaves(Scene scene) throws IOException {
    Recording recording = scene.record(1000);
    List<Tally> expected = TrackerRace.tallies(new RebuiltGrid(recording));
    assertThat(expected.get(0).pairs()).isPositive();

    Recording reloaded = Recording.load(recording.save());
    for (String name : Contender.NAMES) {
      assertThat(TrackerRace.tallies(Contender.named(name, reloaded))).as(name).isEqualTo(expected);
    }
  }

  @Test
  void aRecordingEndsWhereItBegan() {
    Recording recording = Scene.MOSTLY_STILL.record(1500);
    Contender contender = Contender.named("tiled-clt", recording);
    long pairs = contender.tally().pairs();
    recording.steps.forEach(contender::play);
    assertThat(contender.tally().leaves()).isPositive();
    assertThat(contender.tally().pairs()).isEqualTo(pairs);
  }

  @Test
  void aWrongCountStopsTheRun() {
    assertThatIllegalStateException()
        .isThrownBy(
            () -> TrackerRace.compare("x", List.of(new Tally(3, 1)), List.of(new Tally(2, 0))))
        .withMessageContaining("x counted");
  }
}
