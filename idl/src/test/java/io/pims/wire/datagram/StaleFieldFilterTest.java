package io.pims.wire.datagram;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.wire.Delivery;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import org.junit.jupiter.api.Test;

class StaleFieldFilterTest {
  private final StaleFieldFilter staleFields = new StaleFieldFilter();
  private Receipt taken = Receipt.NOTHING;

  @Test
  void aLateBatchGivesOnlyWhatNoLaterOneReplaced() {
    begin(3);
    assertThat(staleFields.filter(update(3, null, at(3)))).isEqualTo(update(3, null, at(3)));
    begin(2);
    assertThat(staleFields.filter(update(2, "two", at(2)))).isEqualTo(update(3, "two", null));
    begin(1);
    assertThat(staleFields.filter(update(1, "one", at(1)))).isNull();
    begin(4);
    assertThat(staleFields.isIdle()).isTrue();
  }

  @Test
  void nothingFromBeforeAnEnterShowsAfterIt() {
    begin(2);
    staleFields.entered(new Delivery.Enter("o", "x", "", "", at(2), Payload.EMPTY, null));
    assertThat(staleFields.filter(update(2.5, null, null))).isEqualTo(update(2.5, null, null));
    begin(1);
    assertThat(staleFields.filter(update(1, "old", at(1)))).isNull();
    Motion another = Motion.to("y", at(1));
    assertThat(staleFields.filter(another)).isEqualTo(another);
  }

  private void begin(long number) {
    staleFields.begin(number, taken);
    taken = taken.with(number);
  }

  private static Delivery.Update update(double x, String state, Triple heading) {
    return new Delivery.Update("x", at(x), state == null ? null : Payload.of(state), heading);
  }

  private static Triple at(double x) {
    return new Triple(x, 0, 0);
  }
}
