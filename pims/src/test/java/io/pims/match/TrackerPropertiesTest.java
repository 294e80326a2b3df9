package io.pims.match;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded churn against brute force. {@code -Dmatch.rounds=50} tries more seeds. */
class TrackerPropertiesTest {
  private static final int STEPS = 30;
  private static final List<Role> ROLES = List.of(Role.values());
  private static final double[] SHARES_MOVED = {0, 0.002, 0.06, 0.3, 1, 1};

  static List<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    for (int round = 0; round < Integer.getInteger("match.rounds", 1); round++) {
      for (Terrain terrain : Terrain.values()) {
        for (int dimensions : new int[] {1, 2, 3, 5}) {
          cases.add(Arguments.of(terrain, dimensions, cases.size()));
        }
      }
    }
    return cases;
  }

  @ParameterizedTest(name = "{0} in {1} dimensions, seed {2}")
  @MethodSource("cases")
  void tiledCltEqualsBruteForce(Terrain terrain, int dimensions, int seed) {
    churn(new TiledClt(dimensions, terrain.ranges()), terrain, dimensions, seed, 800);
  }

  @ParameterizedTest(name = "{0} in {1} dimensions, seed {2}")
  @MethodSource("cases")
  void flatCltEqualsBruteForce(Terrain terrain, int dimensions, int seed) {
    churn(new Clt(dimensions, terrain.ranges(), 150, 150), terrain, dimensions, seed, 150);
  }

  private static void churn(
      OverlapTracker subject, Terrain terrain, int dimensions, int seed, int most) {
    SplittableRandom random = new SplittableRandom(seed);
    CheckedTracker tracker = new CheckedTracker(subject, terrain.ranges());
    List<Integer> handles = tracker.handles();
    for (int step = 0; step < STEPS; step++) {
      int arrivals = random.nextInt(step % 10 == 0 ? most : most / 10);
      for (int i = 0; i < arrivals && handles.size() < most; i++) {
        tracker.add(ROLES.get(random.nextInt(3)), terrain.shape(random, dimensions, step));
      }
      double moved = SHARES_MOVED[random.nextInt(SHARES_MOVED.length)];
      double jumped = random.nextInt(5) == 0 ? 1 : 0.02;
      double removed = random.nextInt(15) == 0 ? 0.9 : 0.02;
      for (int extent : List.copyOf(handles)) {
        if (random.nextDouble() < moved) {
          tracker.move(extent, terrain.nudge(random, tracker.shape(extent)));
        }
        if (random.nextDouble() < moved * jumped) {
          tracker.move(extent, terrain.shape(random, dimensions, step));
        }
        if (random.nextDouble() < removed) {
          tracker.remove(extent);
        }
      }
      boolean limited = random.nextInt(4) == 0;
      tracker.update(limited ? random.nextLong(2 * subject.pairCount() + 2) : Long.MAX_VALUE);
    }
    List.copyOf(handles).forEach(tracker::remove);
    tracker.update(Long.MAX_VALUE);
    assertThat(tracker.changes()).isPositive();
  }
}
