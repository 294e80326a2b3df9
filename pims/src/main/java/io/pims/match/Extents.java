package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;

/** A tracker's extents by handle: their shapes, the exact test, and which of them have changed. */
final class Extents {
  /** Keeps the square of any distance that two radii can span finite. */
  private static final double MAX_RADIUS = 1e150;

  // The exact test rounds, and its squares underflow. Bounds grown by this much lose no pair.
  private static final double RELATIVE_SLACK = 1 + 0x1p-48;
  private static final double ABSOLUTE_SLACK = 1e-150;

  private static final byte FREE = 0;
  private static final byte REMOVED = 1;
  private static final byte SETTLED = 2;
  private static final byte CHANGED = 3;
  private static final byte FLAGGED = 4;

  final int dimensions;
  private final Ranges ranges;
  private final double absoluteSlack;
  private final int stride;
  private final IntArrayList changed = new IntArrayList();
  private final IntArrayList free = new IntArrayList();

  /** For each extent its radius, then lo and hi for each axis. */
  private double[] shapes = {};

  private Role[] roles = {};
  private byte[] states = {};
  private int handles;
  private int size;

  Extents(int dimensions, Ranges ranges) {
    Arguments.checkDimensions(dimensions);
    this.dimensions = dimensions;
    this.ranges = ranges;
    this.absoluteSlack = ranges == Ranges.CLOSED ? ABSOLUTE_SLACK : 0;
    this.stride = 1 + 2 * dimensions;
  }

  int add(Role role, double[] lo, double[] hi, double radius) {
    Objects.requireNonNull(role, "role");
    checkShape(lo, hi, radius);
    int extent = free.isEmpty() ? newHandle() : free.popInt();
    roles[extent] = role;
    size++;
    store(extent, lo, hi, radius);
    return extent;
  }

  void move(int extent, double[] lo, double[] hi, double radius) {
    checkPresent(extent);
    checkShape(lo, hi, radius);
    store(extent, lo, hi, radius);
  }

  void remove(int extent) {
    checkPresent(extent);
    mark(extent, REMOVED);
    size--;
  }

  /** The extents added, moved or removed since {@link #settle}, each once. */
  IntArrayList changed() {
    return changed;
  }

  /** Returns true for a changed extent, but only once until {@link #settle}. */
  boolean flagOnce(int extent) {
    if (states[extent] != CHANGED) {
      return false;
    }
    states[extent] = FLAGGED;
    return true;
  }

  /** Forgets the changes, and frees the handles of removed extents. */
  void settle() {
    for (int i = 0; i < changed.size(); i++) {
      int extent = changed.getInt(i);
      if (states[extent] == REMOVED) {
        states[extent] = FREE;
        free.add(extent);
      } else {
        states[extent] = SETTLED;
      }
    }
    changed.clear();
  }

  int size() {
    return size;
  }

  /** One more than the greatest handle so far. */
  int handles() {
    return handles;
  }

  boolean isPresent(int extent) {
    return states[extent] >= SETTLED;
  }

  Role role(int extent) {
    return roles[extent];
  }

  /** The lower side of a box that surely holds the extent. */
  double low(int extent, int axis) {
    return shapes[extent * stride + 1 + 2 * axis] - reach(extent);
  }

  /** The upper side of a box that surely holds the extent. */
  double high(int extent, int axis) {
    return shapes[extent * stride + 2 + 2 * axis] + reach(extent);
  }

  /** The exact test. It ignores roles. */
  boolean overlap(int a, int b) {
    int atA = a * stride;
    int atB = b * stride;
    double squared = 0;
    for (int lo = 1; lo < stride; lo += 2) {
      double gap =
          Math.max(
              shapes[atA + lo] - shapes[atB + lo + 1], shapes[atB + lo] - shapes[atA + lo + 1]);
      if (gap > 0) {
        if (ranges == Ranges.HALF_OPEN) {
          return false; // The gap at an open end may be too small to square.
        }
        squared += gap * gap;
      }
    }
    return Math.sqrt(squared) <= shapes[atA] + shapes[atB];
  }

  /** Also passes an extent whose removal waits for an update. */
  void checkKnown(int extent) {
    if (extent < 0 || extent >= handles || states[extent] == FREE) {
      throw new IllegalArgumentException("no extent has the handle " + extent);
    }
  }

  private void checkPresent(int extent) {
    if (extent < 0 || extent >= handles || !isPresent(extent)) {
      throw new IllegalArgumentException("no extent has the handle " + extent);
    }
  }

  private void checkShape(double[] lo, double[] hi, double radius) {
    Arguments.checkBox(dimensions, lo, hi);
    if (!(radius >= 0 && radius <= MAX_RADIUS)) {
      throw new IllegalArgumentException(
          "radius must be from 0 to " + MAX_RADIUS + ", got " + radius);
    }
    if (ranges == Ranges.HALF_OPEN && radius != 0) {
      throw new IllegalArgumentException("radius must be 0 with half-open ranges, got " + radius);
    }
  }

  private double reach(int extent) {
    return shapes[extent * stride] * RELATIVE_SLACK + absoluteSlack;
  }

  private void store(int extent, double[] lo, double[] hi, double radius) {
    int at = extent * stride;
    shapes[at] = radius;
    for (int axis = 0; axis < dimensions; axis++) {
      shapes[at + 1 + 2 * axis] = lo[axis];
      shapes[at + 2 + 2 * axis] = ranges.last(lo[axis], hi[axis]);
    }
    mark(extent, CHANGED);
  }

  private void mark(int extent, byte state) {
    if (states[extent] != CHANGED) {
      changed.add(extent);
    }
    states[extent] = state;
  }

  private int newHandle() {
    if (handles == states.length) {
      int capacity = handles + handles / 2 + 4;
      shapes = Arrays.copyOf(shapes, Math.multiplyExact(capacity, stride));
      roles = Arrays.copyOf(roles, capacity);
      states = Arrays.copyOf(states, capacity);
    }
    return handles++;
  }
}
