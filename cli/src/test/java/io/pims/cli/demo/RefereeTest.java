package io.pims.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.demo.Referee.Score;
import io.pims.client.Vector;
import java.util.List;
import org.junit.jupiter.api.Test;

class RefereeTest {
  private final Referee referee = new Referee(1, (a, b) -> true);

  @Test
  void anOverlapIsFoundOnceBothSidesAreToldEvenAfterItsEnd() {
    publishDistances(3, 2, 1, 3);
    tellBoth(true);
    tellBoth(false);
    assertThat(referee.finalScore()).isEqualTo(new Score(1, 1, 0));
  }

  @Test
  void anOverlapThatOneSideNeverHearsOfIsMissed() {
    publishDistances(2);
    referee.told(0, 1, true);
    assertThat(referee.finalScore()).isEqualTo(new Score(0, 0, 1));
  }

  @Test
  void oneEnterDoesNotCoverALaterOverlap() {
    publishDistances(1);
    tellBoth(true);
    publishDistances(3);
    tellBoth(false);
    publishDistances(1, 3);
    assertThat(referee.finalScore()).isEqualTo(new Score(1, 1, 1));
  }

  @Test
  void aViewThatSpansAShortGapCoversBothOverlaps() {
    publishDistances(1);
    tellBoth(true);
    publishDistances(3, 1);
    assertThat(referee.finalScore()).isEqualTo(new Score(2, 2, 0));
  }

  @Test
  void anEnterAfterTheGraceIsTooLate() {
    publishDistances(1);
    for (int i = 0; i <= Referee.GRACE_STEPS; i++) {
      publishDistances(3);
    }
    tellBoth(true);
    assertThat(referee.score()).isEqualTo(new Score(0, 0, 1));
  }

  private void publishDistances(double... distances) {
    for (double distance : distances) {
      referee.published(List.of(Vector.of(0, 0), Vector.of(0, distance)));
    }
  }

  private void tellBoth(boolean began) {
    referee.told(0, 1, began);
    referee.told(1, 0, began);
  }
}
