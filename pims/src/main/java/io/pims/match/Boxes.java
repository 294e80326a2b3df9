package io.pims.match;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;

/** The extents of one role in a set of regions, as closed boxes numbered from 0. */
final class Boxes {
  final int dimensions;
  private final IntArrayList regions = new IntArrayList();
  private double[] bounds = {};

  Boxes(int dimensions) {
    this.dimensions = dimensions;
  }

  void add(int region, double[] lo, double[] hi, Ranges ranges) {
    int at = 2 * dimensions * size();
    bounds = DoubleArrays.grow(bounds, Math.addExact(at, 2 * dimensions));
    for (int axis = 0; axis < dimensions; axis++) {
      // Adding 0 turns -0.0 into 0.0, so that sorting and comparing agree.
      bounds[at + 2 * axis] = lo[axis] + 0.0;
      bounds[at + 2 * axis + 1] = ranges.last(lo[axis], hi[axis]) + 0.0;
    }
    regions.add(region);
  }

  int size() {
    return regions.size();
  }

  int region(int box) {
    return regions.getInt(box);
  }

  double lo(int box, int axis) {
    return bounds[2 * (box * dimensions + axis)];
  }

  double hi(int box, int axis) {
    return bounds[2 * (box * dimensions + axis) + 1];
  }

  boolean overlaps(int box, Boxes others, int other) {
    for (int axis = 0; axis < dimensions; axis++) {
      if (!overlapsOn(axis, box, others, other)) {
        return false;
      }
    }
    return true;
  }

  boolean overlapsOn(int axis, int box, Boxes others, int other) {
    return Math.max(lo(box, axis), others.lo(other, axis))
        <= Math.min(hi(box, axis), others.hi(other, axis));
  }

  /** The numbers of all boxes. */
  int[] all() {
    int[] all = new int[size()];
    Arrays.setAll(all, box -> box);
    return all;
  }

  /** Sorts a list of boxes by their lower or upper bounds on an axis. */
  void sort(int[] boxes, int axis, boolean byUpper) {
    int offset = 2 * axis + (byUpper ? 1 : 0);
    double[] keys = new double[boxes.length];
    int[] order = new int[boxes.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = bounds[2 * dimensions * boxes[i] + offset];
      order[i] = i;
    }
    DoubleArrays.radixSortIndirect(order, keys, false);
    for (int i = 0; i < order.length; i++) {
      order[i] = boxes[order[i]];
    }
    System.arraycopy(order, 0, boxes, 0, order.length);
  }

  /** The regions that have more than one box here. */
  IntSet compoundRegions() {
    IntSet seen = new IntOpenHashSet(size());
    IntSet compound = new IntOpenHashSet();
    for (int box = 0; box < size(); box++) {
      if (!seen.add(region(box))) {
        compound.add(region(box));
      }
    }
    return compound;
  }
}
