package io.pims.lab.experiment.relevance;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Pacing;
import org.junit.jupiter.api.Test;

class RelevanceGameTest {
  @Test
  void withoutAPolicyEachWalkingAvatarCostsFourUpdatesASecond() {
    RelevanceGame.Bandwidth none = new RelevanceGame(Pacing.Policy.NONE, 25, 1).play(60);
    assertThat(none.peak()).isEqualTo(24 * 4 * BandwidthMeter.BYTES_PER_UPDATE);
    assertThat(none.average()).isBetween(0.8 * none.peak(), none.peak());
  }

  /** On a virtual clock, so these are the same on every machine. */
  @Test
  void a3SavesWhatItsGeometryPromises() {
    double a3 = new RelevanceGame(Pacing.Policy.A3, 50, 1).play(300).average();
    assertThat(a3 / new RelevanceGame(Pacing.Policy.CIRCLE, 50, 1).play(300).average())
        .isBetween(0.28, 0.34);
    assertThat(a3 / new RelevanceGame(Pacing.Policy.FOV, 50, 1).play(300).average())
        .isBetween(0.65, 0.67);
  }
}
