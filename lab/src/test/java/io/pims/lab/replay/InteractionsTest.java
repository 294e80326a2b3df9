package io.pims.lab.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.lab.failure.FailureException;
import java.util.List;
import org.junit.jupiter.api.Test;

class InteractionsTest {
  private final Interactions interactions = new Interactions(List.of("b", "a", "😀", "Ａ"), false);

  @Test
  void aOneSidedViewIsAFailureAndNotAResult() {
    interactions.note(0, 1, true);
    interactions.endFrame();
    assertThatThrownBy(() -> interactions.requireAgreement("5"))
        .isInstanceOf(FailureException.class)
        .hasMessage("at time 5 the views of a and b disagree");
  }

  @Test
  void idsAreOrderedByCodePoint() {
    interactions.note(2, 3, true);
    interactions.note(3, 2, true);
    interactions.endFrame();
    assertThat(interactions.finish()).containsExactly(new Interactions.Run(3, 2, 0, 0));
  }

  @Test
  void inRealTimeARunWaitsForBothSides() {
    for (boolean began : List.of(true, false)) {
      interactions.note(0, 1, began);
      interactions.endFrame();
      interactions.note(1, 0, began);
      interactions.endFrame();
    }
    assertThat(interactions.finish()).containsExactly(new Interactions.Run(1, 0, 1, 2));
  }
}
