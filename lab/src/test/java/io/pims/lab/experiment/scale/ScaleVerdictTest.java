package io.pims.lab.experiment.scale;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ScaleVerdictTest {
  @Test
  void saysWhatEachSizeHeldAndClaimsNothingOfALateGenerator() {
    ScaleVerdict verdict = new ScaleVerdict();
    verdict.add(1, 500, true, false);
    verdict.add(1, 1000, true, false);
    verdict.add(1, 2000, false, false);
    verdict.add(3, 500, true, true);

    assertThat(verdict.text())
        .isEqualTo(
            "1 server held 500 and 1,000 clients; did not hold 2,000 clients."
                + " 3 servers could not be judged at 500 clients, as the generator fell behind.");
  }
}
