package io.pims.engine;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;

/** The geometry of a swept path against a body that stands at its latest position. */
final class Crossings {
  private final double[] start = new double[3];
  private final double[] step = new double[3];
  private final double[] half = new double[3];
  private final double[] breaks = new double[8];
  private DoubleArrayList path = new DoubleArrayList();
  private final double[] centre = new double[3];

  /** Picks the two bodies for the calls that follow. */
  void between(Body swept, DoubleArrayList path, Body other) {
    this.path = path;
    centre[0] = other.x;
    centre[1] = other.y;
    centre[2] = other.z;
    half[0] = swept.profile.box().x() + other.profile.box().x();
    half[1] = swept.profile.box().y() + other.profile.box().y();
    half[2] = swept.profile.box().z() + other.profile.box().z();
  }

  double distanceAtStart() {
    load(0);
    return distanceAt(0);
  }

  /** How many separate stretches of the path lie within {@code range}. */
  int stretches(double range) {
    int stretches = 0;
    for (int corner = 0; corner + 3 < path.size(); corner += 3) {
      load(corner);
      // Distance is convex along a segment, so each has at most one stretch.
      boolean continues = corner > 0 && distanceAt(0) <= range;
      stretches += !continues && closest() <= range ? 1 : 0;
    }
    return stretches;
  }

  private void load(int corner) {
    for (int axis = 0; axis < 3; axis++) {
      start[axis] = path.getDouble(corner + axis) - centre[axis];
      step[axis] = path.getDouble(corner + 3 + axis) - path.getDouble(corner + axis);
    }
  }

  /** Between the points where it crosses a face's plane, the squared distance is a parabola. */
  private double closest() {
    int count = 0;
    breaks[count++] = 0;
    breaks[count++] = 1;
    for (int axis = 0; axis < 3; axis++) {
      for (int side = -1; side <= 1 && half[axis] > 0; side += 2) {
        double at = (side * half[axis] - start[axis]) / step[axis];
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
