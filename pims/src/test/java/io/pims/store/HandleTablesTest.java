package io.pims.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HandleTablesTest {
  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3})
  void mapsAgreeWithTheJdksAsTheyGrowAndShrink(long seed) {
    Random random = new Random(seed);
    HandleTables tables = HandleTables.ofMaps();
    Map<Integer, Integer> expected = new HashMap<>();
    for (int step = 0; step < 60_000; step++) {
      int key = random.nextInt(700);
      boolean growing = step / 6000 % 2 == 0;
      if (random.nextInt(20) < (growing ? 16 : 1)) {
        tables.put(5, key, step);
        expected.put(key, step);
      } else {
        assertThat(tables.remove(5, key)).isEqualTo(expected.remove(key) != null);
      }
      int asked = random.nextInt(700);
      assertThat(tables.get(5, asked)).isEqualTo(expected.getOrDefault(asked, HandleTables.ABSENT));
      assertThat(tables.entries(5).length).isLessThanOrEqualTo(2 * (4 * expected.size() + 9));
    }
    assertThat(Arrays.stream(tables.keys(5)).boxed())
        .containsExactlyInAnyOrderElementsOf(expected.keySet());
    assertThat(tables.size(4)).isZero();
  }
}
