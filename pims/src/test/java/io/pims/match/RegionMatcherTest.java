package io.pims.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Named.named;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegionMatcherTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[] ODD_VALUES = {
    -Double.MAX_VALUE, -1e-200, -0.0, 0.0, Double.MIN_VALUE, 1e-200, 1e300, Double.MAX_VALUE
  };

  private record Range(double lo, double hi) {
    boolean meets(Range other, Ranges ranges) {
      return ranges == Ranges.CLOSED
          ? lo <= other.hi && other.lo <= hi
          : lo == other.lo || (lo < other.hi && other.lo < hi);
    }
  }

  private record Extent(int region, Role role, List<Range> box) {}

  static List<Named<RegionMatcher>> matchers() {
    return List.of(
        named("tiled CLT", RegionMatcher.tiledClt()),
        named("CLT", RegionMatcher.clt()),
        named("recursive sort", RegionMatcher.recursiveSort()),
        named("sort", RegionMatcher.sort()),
        named("grid", RegionMatcher.grid()),
        named("brute force", RegionMatcher.bruteForce()));
  }

  @ParameterizedTest
  @MethodSource("matchers")
  void followsTheDefinition(RegionMatcher matcher) {
    int found = 0;
    for (int seed = 0; seed < 120; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int dimensions = 1 + random.nextInt(5);
      Ranges ranges = random.nextBoolean() ? Ranges.CLOSED : Ranges.HALF_OPEN;
      List<Extent> extents = extents(random, dimensions);
      Regions regions = new Regions(dimensions, ranges);
      for (Extent extent : extents) {
        regions.add(
            extent.region(),
            extent.role(),
            extent.box().stream().mapToDouble(Range::lo).toArray(),
            extent.box().stream().mapToDouble(Range::hi).toArray());
      }
      Set<Long> pairs = pairs(matcher, regions);
      assertThat(pairs.equals(byDefinition(extents, ranges))).as("seed %d", seed).isTrue();
      found += pairs.size();
    }
    assertThat(found).isGreaterThan(10_000);
  }

  /** From a world full of gaps, through one with none, to one that two extents cover whole. */
  @ParameterizedTest
  @ValueSource(doubles = {0.02, 1, 30, INFINITY})
  void largeInputsAgreeAndAreSharedOut(double width) {
    Regions regions = scattered(12_000, width);
    AtomicInteger jobs = new AtomicInteger();
    RegionMatcher parallel =
        RegionMatcher.recursiveSort(
            job -> {
              if (jobs.incrementAndGet() % 5 == 0) {
                throw new RejectedExecutionException();
              }
              ForkJoinPool.commonPool().execute(job);
            });
    Set<Long> expected = pairs(RegionMatcher.bruteForce(), regions);

    assertThat(expected).isNotEmpty();
    for (RegionMatcher matcher :
        List.of(parallel, RegionMatcher.sort(), RegionMatcher.grid(), RegionMatcher.tiledClt())) {
      assertThat(pairs(matcher, regions).equals(expected)).isTrue();
    }
    assertThat(jobs).hasValueGreaterThan(1);
  }

  @Test
  void aFailureInAJobReachesTheCaller() {
    RegionMatcher matcher = RegionMatcher.recursiveSort(ForkJoinPool.commonPool());
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                matcher.match(
                    scattered(12_000, 30),
                    (p, s) -> {
                      throw new IllegalStateException("full");
                    }))
        .withMessage("full");
  }

  /** Nested L shapes: each sort frees one arm, so plain recursion goes 12,000 deep. */
  @Test
  void recursiveSortSurvivesSplitsThatPeelOffOneAtATime() {
    int arms = 12_000;
    Regions regions = new Regions(2, Ranges.CLOSED);
    for (int i = 0; i < arms; i += 2) {
      regions.add(i, Role.BOTH, new double[] {i, i}, new double[] {i, arms});
      regions.add(i + 1, Role.BOTH, new double[] {i + 1, i}, new double[] {arms, i});
    }
    Set<Long> pairs = pairs(RegionMatcher.recursiveSort(), regions);
    assertThat(pairs).hasSize(arms).allMatch(pair -> IntPair.first(pair) == IntPair.second(pair));
  }

  @ParameterizedTest
  @MethodSource("matchers")
  void identicalExtentsAllMatch(RegionMatcher matcher) {
    Regions regions = new Regions(3, Ranges.HALF_OPEN);
    for (int i = 0; i < 400; i++) {
      regions.add(i, Role.BOTH, new double[3], new double[3]);
    }
    assertThat(pairs(matcher, regions)).hasSize(400 * 400);
  }

  private static Regions scattered(int count, double width) {
    SplittableRandom random = new SplittableRandom(1);
    Regions regions = new Regions(2, Ranges.CLOSED);
    for (int i = 0; i < count; i++) {
      double[] at = {random.nextInt(1000), random.nextInt(1000)};
      double half = (i < 2 || width < INFINITY ? width : 1) / 2;
      regions.add(
          i,
          i % 2 == 0 ? Role.PUBLISHER : Role.SUBSCRIBER,
          new double[] {at[0] - half, at[1] - half},
          new double[] {at[0] + half, at[1] + half});
    }
    return regions;
  }

  private static List<Extent> extents(SplittableRandom random, int dimensions) {
    int count = random.nextInt(random.nextInt(5) == 0 ? 5 : 400);
    int regions = 1 + random.nextInt(1000);
    int side = 1 << random.nextInt(1, 10);
    int openOneIn = random.nextBoolean() ? 20 : 2000;
    boolean odd = random.nextInt(6) == 0;
    DoubleSupplier value =
        () -> odd ? ODD_VALUES[random.nextInt(ODD_VALUES.length)] : random.nextInt(-side, side);
    List<Role> roles = List.of(Role.values());
    List<Extent> extents = new ArrayList<>();
    while (extents.size() < count) {
      List<Range> box = new ArrayList<>();
      while (box.size() < dimensions) {
        double a = value.getAsDouble();
        double b = odd ? value.getAsDouble() : a + random.nextInt(4);
        box.add(
            new Range(
                random.nextInt(openOneIn) == 0 ? -INFINITY : Math.min(a, b),
                random.nextInt(openOneIn) == 0 ? INFINITY : Math.max(a, b)));
      }
      extents.add(new Extent(random.nextInt(-regions, regions), roles.get(random.nextInt(3)), box));
    }
    return extents;
  }

  private static Set<Long> byDefinition(List<Extent> extents, Ranges ranges) {
    Set<Long> pairs = new LongOpenHashSet();
    for (Extent p : extents) {
      for (Extent s : extents) {
        boolean match = p.role() != Role.SUBSCRIBER && s.role() != Role.PUBLISHER;
        for (int axis = 0; match && axis < p.box().size(); axis++) {
          match = p.box().get(axis).meets(s.box().get(axis), ranges);
        }
        if (match) {
          pairs.add(IntPair.of(p.region(), s.region()));
        }
      }
    }
    return pairs;
  }

  private static Set<Long> pairs(RegionMatcher matcher, Regions regions) {
    Set<Long> pairs = new LongOpenHashSet();
    matcher.match(
        regions,
        (p, s) -> {
          if (!pairs.add(IntPair.of(p, s))) {
            throw new AssertionError(p + " and " + s + " were reported twice");
          }
        });
    return pairs;
  }
}
