package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One axis of the flat CLT: the end points of all extents, in order. A point is numbered twice its
 * extent, plus one if it is the upper. At equal values lower points go first, so touching counts.
 */
final class EndPoints {
  /** Hears that two extents now overlap on one axis more (1) or one fewer (-1). */
  interface Counter {
    void count(int a, int b, int change);
  }

  private final Extents extents;
  private final int axis;
  private final Counter counter;
  private int[] points = {};
  private double[] values = {};
  private int[] indexOfPoint = {};
  private int size;

  EndPoints(Extents extents, int axis, Counter counter) {
    this.extents = extents;
    this.axis = axis;
    this.counter = counter;
  }

  /** Merges in the points of new extents. */
  void insert(BitSet added) {
    IntArrayList fresh = new IntArrayList();
    added.stream()
        .forEach(extent -> fresh.addElements(fresh.size(), new int[] {2 * extent, 2 * extent + 1}));
    IntArrays.quickSort(
        fresh.elements(), 0, fresh.size(), (p, q) -> compare(valueOf(p), p, valueOf(q), q));
    if (indexOfPoint.length < 2 * extents.handles()) {
      points = Arrays.copyOf(points, 3 * extents.handles());
      values = Arrays.copyOf(values, points.length);
      indexOfPoint = Arrays.copyOf(indexOfPoint, points.length);
    }
    int old = size - 1;
    size += fresh.size();
    for (int index = size - 1; !fresh.isEmpty(); index--) {
      int point = fresh.topInt();
      if (old >= 0 && compare(values[old], points[old], valueOf(point), point) > 0) {
        put(index, points[old], values[old]);
        old--;
      } else {
        put(index, fresh.popInt(), valueOf(point));
      }
    }
    countOverlapsOf(added, 1);
  }

  void delete(BitSet removed) {
    countOverlapsOf(removed, -1);
    int kept = 0;
    for (int index = 0; index < size; index++) {
      if (!removed.get(points[index] / 2)) {
        put(kept++, points[index], values[index]);
      }
    }
    size = kept;
  }

  void move(int extent) {
    slide(2 * extent);
    slide(2 * extent + 1);
  }

  /** Carries a point to its new place. An overlap changes only where it passes an opposite end. */
  private void slide(int point) {
    double value = valueOf(point);
    int index = indexOfPoint[point];
    int step = value > values[index] ? 1 : -1;
    int change = isUpper(point) ? step : -step;
    for (int next = index + step;
        next >= 0 && next < size && compare(value, point, values[next], points[next]) == step;
        index = next, next += step) {
      int passed = points[next];
      if (isUpper(passed) != isUpper(point) && passed / 2 != point / 2) {
        counter.count(point / 2, passed / 2, change);
      }
      put(index, passed, values[next]);
    }
    put(index, point, value);
  }

  /** Sweeps the axis, counting each overlap that one of these extents is in. */
  private void countOverlapsOf(BitSet chosen, int change) {
    IntSet openChosen = new IntLinkedOpenHashSet();
    IntSet openOthers = new IntLinkedOpenHashSet();
    for (int index = 0; index < size; index++) {
      int extent = points[index] / 2;
      IntSet own = chosen.get(extent) ? openChosen : openOthers;
      if (isUpper(points[index])) {
        own.remove(extent);
        continue;
      }
      openChosen.forEach(other -> counter.count(extent, other, change));
      if (chosen.get(extent)) {
        openOthers.forEach(other -> counter.count(extent, other, change));
      }
      own.add(extent);
    }
  }

  private void put(int index, int point, double value) {
    points[index] = point;
    values[index] = value;
    indexOfPoint[point] = index;
  }

  private double valueOf(int point) {
    return isUpper(point)
        ? extents.shapes.high(point / 2, axis)
        : extents.shapes.low(point / 2, axis);
  }

  private static boolean isUpper(int point) {
    return (point & 1) != 0;
  }

  private static int compare(double value, int point, double otherValue, int otherPoint) {
    if (value == otherValue) {
      return (point & 1) - (otherPoint & 1);
    }
    return value < otherValue ? -1 : 1;
  }
}
