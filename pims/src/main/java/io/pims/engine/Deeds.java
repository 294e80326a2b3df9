package io.pims.engine;

import io.pims.link.Event;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What an object has done since the last tick that a newer position must not overwrite: a swept
 * path to where it is now, and then the events that it sent from there.
 */
final class Deeds {
  /** More would only make a tick run early. */
  private static final int MOST_SEGMENTS = 16;

  /** The corners as x, y, z, the start included; empty if it swept nothing. */
  final DoubleArrayList path = new DoubleArrayList();

  final List<Event> events = new ArrayList<>();

  /** Names the path between servers; see {@link Encounters}. */
  long pathNumber;

  boolean hasPath() {
    return !path.isEmpty();
  }

  boolean canSweepOn() {
    return events.isEmpty() && path.size() <= 3 * MOST_SEGMENTS;
  }

  void sweep(Body from, double x, double y, double z) {
    if (path.isEmpty()) {
      corner(from.x, from.y, from.z);
    }
    corner(x, y, z);
  }

  /** The box around the path. */
  void bound(double[] lo, double[] hi) {
    Arrays.fill(lo, Double.POSITIVE_INFINITY);
    Arrays.fill(hi, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < path.size(); i++) {
      lo[i % 3] = Math.min(lo[i % 3], path.getDouble(i));
      hi[i % 3] = Math.max(hi[i % 3], path.getDouble(i));
    }
  }

  private void corner(double x, double y, double z) {
    path.add(x);
    path.add(y);
    path.add(z);
  }
}
