package io.pims.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.cli.exit.FailureException;
import org.junit.jupiter.api.Test;

class InteractionsTest {
  private final Interactions interactions = new Interactions(false);

  @Test
  void aOneSidedViewIsAFailureAndNotAResult() {
    interactions.note("b", "a", true);
    assertThatThrownBy(() -> interactions.endFrame("5"))
        .isInstanceOf(FailureException.class)
        .hasMessage("at time 5 the views of a and b disagree");
  }

  @Test
  void idsAreOrderedByCodePoint() {
    interactions.note("😀", "Ａ", true);
    interactions.note("Ａ", "😀", true);
    interactions.endFrame("0");
    assertThat(interactions.finish()).containsExactly(new Interactions.Run("Ａ", "😀", 0, 0));
  }
}
