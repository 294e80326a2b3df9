package io.pims.lab.referee;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.client.Vector;
import io.pims.lab.referee.Referee.Score;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefereeTest {
  private static final Duration STEP = Duration.ofMillis(100);

  private final OverlapOracle oracle = OverlapOracle.ofEveryPair();
  private final Referee referee = new Referee(oracle, (a, b) -> true);
  private Duration now = Duration.ZERO;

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
    referee.viewChanged(0, 1, true);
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
    for (int i = 0; i <= Referee.GRACE.dividedBy(STEP); i++) {
      publishDistances(3);
    }
    tellBoth(true);
    assertThat(referee.score()).isEqualTo(new Score(0, 0, 1));
  }

  @Test
  void aRemovalEndsAnOverlapAndTheLongestMissIsKept() {
    publishDistances(1, 3, 1, 1, 1);
    oracle.remove(1);
    referee.published(now.plus(STEP));
    referee.published(now.plusSeconds(5));
    assertThat(referee.score()).isEqualTo(new Score(0, 0, 2));
    assertThat(referee.longestMiss()).isEqualTo(STEP.multipliedBy(3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1e7, 1e15})
  void theGridFindsWhatEveryPairDoes(double offset) {
    List<Set<String>> changes = new ArrayList<>();
    for (OverlapOracle overlaps :
        List.of(OverlapOracle.ofEveryPair(), OverlapOracle.ofNeighbours(2))) {
      Random random = new Random(1);
      Set<String> log = new HashSet<>();
      changes.add(log);
      for (int step = 0; step < 30; step++) {
        for (int i = 0; i < 40; i++) {
          overlaps.place(
              random.nextInt(80),
              Vector.of(
                  offset + random.nextInt(-9, 9), random.nextInt(-9, 9), random.nextInt(-5, 5)),
              random.nextInt(3));
        }
        String time = step + ":";
        overlaps.report((a, b, overlapping) -> log.add(time + a + " " + b + overlapping));
      }
    }
    assertThat(changes.get(1)).hasSizeGreaterThan(500).isEqualTo(changes.get(0));
  }

  private void publishDistances(double... distances) {
    for (double distance : distances) {
      oracle.place(0, Vector.of(0, 0), 0.5);
      oracle.place(1, Vector.of(0, distance), 1.5);
      now = now.plus(STEP);
      referee.published(now);
    }
  }

  private void tellBoth(boolean began) {
    referee.viewChanged(0, 1, began);
    referee.viewChanged(1, 0, began);
  }
}
