package io.pims.match;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Chooses where to cut a tile in two, from a sample of its members. */
final class CutFinder {
  private static final int SAMPLE = 128;

  /** The least part of the sample that is worth a tile of its own. */
  private static final int MIN_SIDE = 6;

  /** The most of the smaller side that may also sit on the other. Past that, copies cost more. */
  private static final double MAX_SHARED = 0.3;

  /** How much dearer a cut may be if it is across the longest axis. Square tiles keep members. */
  private static final double LONG_AXIS_BONUS = 0.25;

  /** The cut that {@link #find} found. */
  int axis;

  double at;

  private final Shapes shapes;
  private final double[] lows = new double[SAMPLE];
  private final double[] highs = new double[SAMPLE];
  private double bestCost;
  private double bestLength;

  CutFinder(Shapes shapes) {
    this.shapes = shapes;
  }

  /** Looks for a cut that is worth making among {@code members}, from an index to their end. */
  boolean find(IntArrayList members, int from) {
    int size = members.size() - from;
    if (size <= Table.SEATS) {
      return false;
    }
    int sample = Math.min(size, SAMPLE);
    bestCost = Double.POSITIVE_INFINITY;
    bestLength = 0;
    for (int candidate = 0; candidate < shapes.dimensions; candidate++) {
      for (int i = 0; i < sample; i++) {
        int pick = size == sample ? i : Math.floorMod(HashCommon.murmurHash3(i + size), size);
        lows[i] = shapes.low(members.getInt(from + pick), candidate);
        highs[i] = shapes.high(members.getInt(from + pick), candidate);
      }
      Arrays.sort(lows, 0, sample);
      Arrays.sort(highs, 0, sample);
      sweep(candidate, sample);
    }
    return bestCost < Double.POSITIVE_INFINITY;
  }

  /** Tries a cut just under each lower end point. Its cost is the pairs left to look at. */
  private void sweep(int candidate, int sample) {
    double length = lows[sample - MIN_SIDE / 2] - highs[MIN_SIDE / 2 - 1];
    int ended = 0;
    for (int below = MIN_SIDE; below <= sample - MIN_SIDE; below++) {
      while (highs[ended] < lows[below]) {
        ended++;
      }
      int above = sample - ended;
      if (lows[below - 1] == lows[below] || below - ended > MAX_SHARED * Math.min(below, above)) {
        continue;
      }
      double cost = below * below + above * above;
      double shorter = Math.min(length, bestLength) / Math.max(length, bestLength);
      double bonus = shorter > 0 ? 1 + LONG_AXIS_BONUS * (1 - shorter) : 1;
      if (length > bestLength ? cost < bestCost * bonus : cost * bonus < bestCost) {
        bestCost = cost;
        bestLength = length;
        axis = candidate;
        at = between(Math.max(lows[below - 1], highs[ended - 1]), lows[below]);
      }
    }
  }

  private static double between(double excluded, double included) {
    double middle = excluded / 2 + included / 2;
    return middle > excluded && middle <= included ? middle : included;
  }
}
