package io.pims.benchmarks.match;

import io.pims.match.Clt;
import io.pims.match.OverlapTracker;
import io.pims.match.Ranges;
import io.pims.match.RegionMatcher;
import io.pims.match.Regions;
import io.pims.match.TiledClt;
import java.util.List;
import java.util.Locale;

/** {@code scripts/bench match-papers}. It reads the CLT paper's "u³" sizes as lengths of sides. */
public final class PaperExperiments {
  private static final List<String> TRACKERS = List.of("clt", "tiled-clt");
  private static final int INSERTS_TIMED = 500;

  private PaperExperiments() {}

  public static void main(String[] args) {
    System.out.println("experiment,extents,matcher,ms,pairs");
    insert(30_000);
    for (int extents : new int[] {2_000, 10_000, 30_000}) {
      move("1000-moves-far-apart", extents, 1000, 18e8, 10);
    }
    for (int moves : new int[] {1000, 5000, 10_000}) {
      move(moves + "-moves", 10_000, moves, 10_000, 100);
    }
    for (int side : new int[] {100_000, 10_000, 1_000}) {
      for (int extents : new int[] {50, 500, 5000}) {
        matchAll(side, extents);
      }
    }
  }

  /** The mean time to insert one of the last extents, with an update after each. */
  private static void insert(int extents) {
    for (String name : TRACKERS) {
      double millis = 0;
      long pairs = 0;
      for (int warmUpThenRun = 0; warmUpThenRun < 2; warmUpThenRun++) {
        CubeWorld world = new CubeWorld(tracker(name, extents), extents, 10_000, 50);
        world.add(extents - INSERTS_TIMED);
        long start = System.nanoTime();
        for (int i = 0; i < INSERTS_TIMED; i++) {
          world.add(1);
        }
        millis = (System.nanoTime() - start) / 1e6 / INSERTS_TIMED;
        pairs = world.pairs();
      }
      print("insert-one", extents, name, millis, pairs);
    }
  }

  private static void move(String experiment, int extents, int moves, double side, double width) {
    for (String name : TRACKERS) {
      CubeWorld world = new CubeWorld(tracker(name, extents), extents, side, width);
      world.add(extents);
      world.move(moves);
      long pairs = world.pairs();
      print(experiment, extents, name, Stopwatch.millis(() -> world.move(moves)), pairs);
    }
  }

  private static void matchAll(int side, int extents) {
    Regions regions = RegionComparison.scatter(extents, side);
    RegionMatcher recursive = RegionMatcher.recursiveSort();
    RegionMatcher brute = RegionMatcher.bruteForce();
    long pairs = RegionComparison.agreedPairs(regions, List.of(recursive, brute));
    String experiment = "match-all-in-" + side;
    print(
        experiment, extents, "recursive-sort", RegionComparison.millis(recursive, regions), pairs);
    print(experiment, extents, "brute", RegionComparison.millis(brute, regions), pairs);
  }

  private static OverlapTracker tracker(String name, int extents) {
    return name.equals("clt")
        ? new Clt(3, Ranges.CLOSED, extents / 2, extents / 2)
        : new TiledClt(3);
  }

  private static void print(
      String experiment, int extents, String matcher, double millis, long pairs) {
    System.out.printf(
        Locale.ROOT, "%s,%d,%s,%.4f,%d%n", experiment, extents, matcher, millis, pairs);
  }
}
