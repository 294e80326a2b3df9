package io.pims.match;

/**
 * A set of regions to match. A region is a number of the caller's choosing, and covers all the
 * extents added under that number.
 */
public final class Regions {
  final Boxes publishers;
  final Boxes subscribers;
  private final Ranges ranges;

  public Regions(int dimensions, Ranges ranges) {
    Arguments.checkDimensions(dimensions);
    this.ranges = ranges;
    publishers = new Boxes(dimensions);
    subscribers = new Boxes(dimensions);
  }

  /**
   * Adds an extent to a region, copying the arrays. An infinite bound leaves that side open. A
   * region that both publishes and subscribes can match itself.
   *
   * @throws IllegalArgumentException if the bounds don't make a range on each axis
   */
  public void add(int region, Role role, double[] lo, double[] hi) {
    Arguments.checkBox(publishers.dimensions, lo, hi);
    if (role.publishes()) {
      publishers.add(region, lo, hi, ranges);
    }
    if (role.subscribes()) {
      subscribers.add(region, lo, hi, ranges);
    }
  }
}
