package io.pims.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Sphere(Role role, double[] centre, double radius) {}

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3})
  void aSearchFindsWhatBruteForceDoesOnceEach(long seed) {
    Random random = new Random(seed);
    TiledClt tracker = new TiledClt(2);
    List<Sphere> spheres = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      Sphere sphere = anySphere(random);
      spheres.add(sphere);
      tracker.add(sphere.role(), sphere.centre(), sphere.centre(), sphere.radius());
    }
    assertThatThrownBy(() -> tracker.search(Role.BOTH, new double[2], new double[2], 1, any -> {}))
        .hasMessageContaining("update");
    tracker.update(new PairLog());

    int total = 0;
    for (int i = 0; i < 300; i++) {
      Sphere probe = anySphere(random);
      double[] lo = probe.centre();
      double[] hi = {lo[0] + random.nextInt(2) * random.nextInt(200), lo[1]};
      List<Integer> found = new ArrayList<>();
      tracker.search(probe.role(), lo, hi, probe.radius(), found::add);

      assertThat(found)
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, spheres.size())
                  .filter(each -> pairs(probe, hi[0], spheres.get(each)))
                  .boxed()
                  .toList());
      total += found.size();
    }
    assertThat(total).isGreaterThan(3000);
  }

  private static boolean pairs(Sphere probe, double right, Sphere other) {
    double x = other.centre()[0];
    double dx = Math.max(0, Math.max(probe.centre()[0] - x, x - right));
    double dy = other.centre()[1] - probe.centre()[1];
    return (probe.role() == Role.BOTH || probe.role() != other.role())
        && Math.sqrt(dx * dx + dy * dy) <= probe.radius() + other.radius();
  }

  /** Whole numbers, so that many only touch. */
  private static Sphere anySphere(Random random) {
    return new Sphere(
        List.of(Role.values()).get(random.nextInt(3)),
        new double[] {random.nextInt(-300, 300), random.nextInt(-300, 300)},
        random.nextInt(50) == 0 ? 400 : random.nextInt(15));
  }
}
