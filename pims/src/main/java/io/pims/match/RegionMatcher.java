package io.pims.match;

import java.util.concurrent.Executor;

/**
 * Matches a whole set of regions at once. All matchers find the same pairs, and differ only in
 * speed. They keep no state, so threads may share one.
 */
public sealed interface RegionMatcher permits BoxMatcher {
  /** Takes a publishing region and a subscribing region that overlap. */
  @FunctionalInterface
  interface Matches {
    void accept(int publisher, int subscriber);
  }

  /** Reports each pair of regions that have overlapping extents, once, in no set order. */
  void match(Regions regions, Matches matches);

  /** A {@link TiledClt}, filled and updated once. */
  static RegionMatcher tiledClt() {
    return new BoxTracking((dimensions, publishers, subscribers) -> new TiledClt(dimensions));
  }

  /** A {@link Clt}. Matching throws {@link IllegalArgumentException} if its table won't fit. */
  static RegionMatcher clt() {
    return new BoxTracking(
        (dimensions, publishers, subscribers) ->
            new Clt(dimensions, Ranges.CLOSED, publishers, subscribers));
  }

  /** Kumar and Mehdi's recursive sort-and-split, on the calling thread. */
  static RegionMatcher recursiveSort() {
    return recursiveSort(Runnable::run);
  }

  /**
   * Kumar and Mehdi's recursive sort-and-split, sharing out a large input. Matches may then be
   * reported from the executor's threads, but never two at once, nor after the call has returned.
   */
  static RegionMatcher recursiveSort(Executor executor) {
    return new RecursiveSort(executor);
  }

  /** Raczy, Tan and Yu's sort-based matching. */
  static RegionMatcher sort() {
    return new SortBased();
  }

  /** A uniform grid with an exact test in each cell. */
  static RegionMatcher grid() {
    return new UniformGrid();
  }

  /** Tests every publisher against every subscriber. */
  static RegionMatcher bruteForce() {
    return new BruteForce();
  }
}
