package io.pims.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

class CltTest {
  private static final double[] ORIGIN = {0};

  /** The paper gives no coordinates. These make the overlaps that its text describes. */
  @Test
  void holdsTableOneOfThePaper() {
    Clt clt = new Clt(2, Ranges.CLOSED, 2, 2);
    int a = clt.add(Role.PUBLISHER, new double[] {0, 0}, new double[] {4, 4}, 0);
    int b = clt.add(Role.SUBSCRIBER, new double[] {3, 3}, new double[] {7, 7}, 0);
    int c = clt.add(Role.PUBLISHER, new double[] {8, 5}, new double[] {12, 9}, 0);
    int d = clt.add(Role.SUBSCRIBER, new double[] {10, 0}, new double[] {14, 2}, 0);

    assertThat(PairLog.of(clt)).containsExactly("+" + a + "," + b);
    assertThat(clt.overlappingAxes(a, b)).isEqualTo(2);
    assertThat(clt.overlappingAxes(a, d)).isEqualTo(1);
    assertThat(clt.overlappingAxes(c, b)).isEqualTo(1);
    assertThat(clt.overlappingAxes(c, d)).isEqualTo(1);

    clt.move(d, new double[] {10, 5}, new double[] {14, 7}, 0);
    assertThat(PairLog.of(clt)).containsExactly("+" + c + "," + d);
    assertThat(clt.overlappingAxes(a, d)).isZero();
    assertThat(clt.overlappingAxes(d, c)).isEqualTo(2);
  }

  @Test
  void refusesATableThatWontFit() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Clt(3, Ranges.CLOSED, 5_000_000, 5_000_000))
        .withMessageContainingAll("5000000 publishers", "use the tiled CLT");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Clt(256, Ranges.CLOSED, 1, 1))
        .withMessageContainingAll("got 256", "use the tiled CLT");
  }

  @Test
  void countsAsManyDimensionsAsItAccepts() {
    Clt clt = new Clt(255, Ranges.CLOSED, 1, 1);
    clt.add(Role.PUBLISHER, new double[255], new double[255], 0);
    clt.add(Role.SUBSCRIBER, new double[255], new double[255], 0);
    assertThat(PairLog.of(clt)).containsExactly("+0,1");
  }

  @Test
  void aFullTableHasRoomAgainAfterARemovalAndAnUpdate() {
    Clt clt = new Clt(1, Ranges.CLOSED, 1, 1);
    int first = clt.add(Role.BOTH, ORIGIN, ORIGIN, 0);
    clt.remove(first);
    assertThatIllegalStateException().isThrownBy(() -> clt.add(Role.PUBLISHER, ORIGIN, ORIGIN, 0));
    assertThat(PairLog.of(clt)).isEmpty();
    assertThat(clt.add(Role.PUBLISHER, ORIGIN, ORIGIN, 0)).isEqualTo(first);
  }
}
