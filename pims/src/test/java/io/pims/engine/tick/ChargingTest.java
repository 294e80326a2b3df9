package io.pims.engine.tick;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.store.MemoryAccount;
import io.pims.store.ObjectSample;
import io.pims.visibility.Visibility;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What pairs and objects cost, and whom. */
class ChargingTest {
  private static final Profile THING = Profile.withoutAura().withEmits(Map.of("presence", 0.0));

  private final Pipeline<PullingClient> pipeline = PullingClient.loneEngine();
  private final Visibility visibility = pipeline.visibility();
  private final PullingClient one = new PullingClient(pipeline);
  private final PullingClient two = new PullingClient(pipeline);

  private static List<ObjectSample> copies(int count, Profile profile, double x) {
    return Collections.nCopies(count, ObjectSample.unstored(profile, Situation.at(x, 0, 0)));
  }

  @Test
  void aMarginCostsNothingUntilSomethingComesInRangeAndThenHoldsIt() {
    visibility.limitPairs(10);
    Profile clingy = Profile.ofAura(0).withMargin(1e6);
    int[] all = IntStream.range(0, 500).map(i -> one.add("o" + i, clingy, 10 * i)).toArray();
    pipeline.tick(1);
    assertThat(visibility.isAtPairLimit()).isFalse();

    List<Long> pairs = new ArrayList<>();
    for (double x : new double[] {10, -5, -9e5, -2e6, -5}) {
      pipeline.move(all[0], x, 0, 0);
      pipeline.tick(2);
      pairs.add(visibility.pairCount());
    }
    assertThat(pairs).containsExactly(2L, 2L, 2L, 0L, 0L);
  }

  @Test
  void aRequestIsPricedExactly() {
    IntStream.range(0, 40).forEach(i -> one.add("t" + i, THING, 0));
    pipeline.tick(1);
    Profile lopsided = Profile.ofAura(1).withEmits(Map.of("presence", 2.0));
    int pairs = 30 * 29 + 30 * 40;

    visibility.limitPairs(pairs);
    assertThat(visibility.pairAccount().hasRoomFor(copies(30, lopsided, 0))).isTrue();
    visibility.limitPairs(pairs - 1);
    assertThat(visibility.pairAccount().hasRoomFor(copies(30, lopsided, 0))).isFalse();
    assertThat(visibility.pairAccount().hasRoomFor(copies(30, lopsided, 5))).isTrue();
    assertThat(visibility.pairAccount().hasRoomFor(copies(5000, THING, 0))).isTrue();
  }

  @Test
  void aPairIsChargedToTheSideThatReachesFarther() {
    one.add("mast", Profile.withoutAura().withEmits(Map.of("presence", 1e6)), 0);
    one.add("camera", Profile.withoutAura().withSenses(Map.of("presence", 1e7)), 0);
    IntStream.range(0, 10).forEach(i -> two.add("w" + i, Profile.ofAura(1), 100 + 2 * i));
    pipeline.tick(1);

    assertThat(visibility.pairAccount().pairsByClient())
        .isEqualTo(Map.of(one.view.number(), 10L + 11, two.view.number(), 18L));
  }

  @Test
  void kindsOfItsOwnCostAnObjectMoreThanSharedOnesAndAllIsGivenBack() {
    MemoryAccount memory = pipeline.store().memory();
    Profile red = THING.withSenses(Map.of("red", 1.0));
    long price = memory.bytesFor(copies(1, red, 0), 2);
    int first = one.add("a", red, 0);
    assertThat(memory.bytes(1, 2)).isEqualTo(price);
    assertThat(memory.bytesFor(copies(1, red, 0), 2)).isLessThan(price);

    pipeline.store().setState(first, State.of(new byte[300]));
    assertThat(memory.bytes(1, 2)).isEqualTo(price + 300);
    pipeline.change(first, THING);
    pipeline.remove(first);
    assertThat(memory.bytes(0, 2)).isZero();
  }
}
