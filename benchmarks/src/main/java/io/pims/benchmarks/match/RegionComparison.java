package io.pims.benchmarks.match;

import io.pims.match.Ranges;
import io.pims.match.RegionMatcher;
import io.pims.match.Regions;
import io.pims.match.Role;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** {@code scripts/bench match-regions}: whole sets far larger than the papers tried. */
public final class RegionComparison {
  private static final int EXTENTS = 200_000;

  private RegionComparison() {}

  public static void main(String[] args) {
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      Map<String, RegionMatcher> matchers = new LinkedHashMap<>();
      matchers.put("tiled-clt", RegionMatcher.tiledClt());
      matchers.put("recursive-sort", RegionMatcher.recursiveSort());
      matchers.put("recursive-sort-all-cores", RegionMatcher.recursiveSort(cores));
      matchers.put("sort", RegionMatcher.sort());
      matchers.put("grid", RegionMatcher.grid());
      System.out.println("extents,side,matcher,ms,pairs");
      for (int side : new int[] {1_000_000, 10_000, 1_000}) {
        Regions regions = scatter(EXTENTS, side);
        long pairs = agreedPairs(regions, matchers.values());
        matchers.forEach(
            (name, matcher) ->
                System.out.printf(
                    Locale.ROOT,
                    "%d,%d,%s,%.0f,%d%n",
                    EXTENTS,
                    side,
                    name,
                    millis(matcher, regions),
                    pairs));
      }
    } finally {
      cores.shutdown();
    }
  }

  /** Kumar and Mehdi's workload: boxes 1 to 20 wide in a cube, and half of them publish. */
  static Regions scatter(int extents, double side) {
    SplittableRandom random = new SplittableRandom(1);
    Regions regions = new Regions(3, Ranges.CLOSED);
    for (int region = 0; region < extents; region++) {
      double[] lo = random.doubles(3, 0, side).toArray();
      double[] hi = Arrays.stream(lo).map(x -> x + random.nextDouble(1, 20)).toArray();
      regions.add(region, region % 2 == 0 ? Role.PUBLISHER : Role.SUBSCRIBER, lo, hi);
    }
    return regions;
  }

  static long agreedPairs(Regions regions, Collection<RegionMatcher> matchers) {
    long[] counts = matchers.stream().mapToLong(matcher -> pairs(matcher, regions)).toArray();
    if (Arrays.stream(counts).distinct().count() != 1) {
      throw new IllegalStateException("the matchers counted " + Arrays.toString(counts));
    }
    return counts[0];
  }

  static double millis(RegionMatcher matcher, Regions regions) {
    return Stopwatch.millis(() -> pairs(matcher, regions));
  }

  private static long pairs(RegionMatcher matcher, Regions regions) {
    long[] pairs = {0};
    matcher.match(regions, (publisher, subscriber) -> pairs[0]++);
    return pairs[0];
  }
}
