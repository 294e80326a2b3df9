package io.pims.visibility;

import io.pims.model.Vector;
import io.pims.store.ObjectSample;
import java.util.Arrays;

/** The least distance between a box that moves in a straight line and one that stands still. */
final class ClosestApproach {
  private final double[] start = new double[3];
  private final double[] step = new double[3];

  /** The two boxes' half-widths together, which makes the mover a point. */
  private final double[] half = new double[3];

  private final double[] breaks = new double[8];

  double of(Vector from, ObjectSample to, ObjectSample other) {
    Vector box = to.profile().box();
    Vector otherBox = other.profile().box();
    load(0, from.x(), to.x(), other.x(), box.x() + otherBox.x());
    load(1, from.y(), to.y(), other.y(), box.y() + otherBox.y());
    load(2, from.z(), to.z(), other.z(), box.z() + otherBox.z());
    return piercesBox() ? 0 : closest();
  }

  private void load(int axis, double from, double to, double centre, double halfWidth) {
    start[axis] = from - centre;
    step[axis] = to - from;
    half[axis] = halfWidth;
  }

  /** Decided by intervals: a computed point of contact would round off a box with no thickness. */
  private boolean piercesBox() {
    double first = 0;
    double last = 1;
    for (int axis = 0; axis < 3; axis++) {
      if (step[axis] != 0) {
        double low = crossing(axis, -1);
        double high = crossing(axis, 1);
        first = Math.max(first, Math.min(low, high));
        last = Math.min(last, Math.max(low, high));
      } else if (Math.abs(start[axis]) > half[axis]) {
        return false;
      }
    }
    return first <= last;
  }

  /** The share of the move at which it crosses the plane of one face. */
  private double crossing(int axis, int side) {
    return (side * half[axis] - start[axis]) / step[axis];
  }

  /** Between two crossings of faces' planes, the squared distance is a parabola. */
  private double closest() {
    int count = 0;
    breaks[count++] = 0;
    breaks[count++] = 1;
    for (int axis = 0; axis < 3; axis++) {
      for (int side = -1; side <= 1 && half[axis] > 0; side += 2) {
        double at = crossing(axis, side);
        if (at > 0 && at < 1) {
          breaks[count++] = at;
        }
      }
    }
    Arrays.sort(breaks, 0, count);
    double closest = Double.POSITIVE_INFINITY;
    for (int i = 1; i < count; i++) {
      closest = Math.min(closest, distanceAt(vertex(breaks[i - 1], breaks[i])));
    }
    return closest;
  }

  private double vertex(double from, double to) {
    double slope = 0;
    double curve = 0;
    for (int axis = 0; axis < 3; axis++) {
      double middle = start[axis] + step[axis] * (from + to) / 2;
      if (Math.abs(middle) >= half[axis]) {
        slope += (start[axis] - Math.copySign(half[axis], middle)) * step[axis];
        curve += step[axis] * step[axis];
      }
    }
    return curve == 0 ? (from + to) / 2 : Math.min(to, Math.max(from, -slope / curve));
  }

  private double distanceAt(double share) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double gap = Math.max(0, Math.abs(start[axis] + step[axis] * share) - half[axis]);
      sum += gap * gap;
    }
    return Math.sqrt(sum);
  }
}
