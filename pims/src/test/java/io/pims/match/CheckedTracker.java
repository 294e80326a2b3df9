package io.pims.match;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Drives a tracker and holds all that it says to a brute-force reading of the same extents. */
final class CheckedTracker implements PairListener {
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and the tracker takes arrays.
  record Shape(double[] lo, double[] hi, double radius) {}

  private final OverlapTracker tracker;
  private final Ranges ranges;
  private final List<Integer> handles = new ArrayList<>();
  private final Map<Integer, Shape> shapes = new HashMap<>();
  private final Map<Integer, Role> roles = new HashMap<>();
  private final Set<Integer> removed = new HashSet<>();
  private final LongSet reported = new LongOpenHashSet();
  private LongSet expected = new LongOpenHashSet();
  private long changes;

  CheckedTracker(OverlapTracker tracker, Ranges ranges) {
    this.tracker = tracker;
    this.ranges = ranges;
  }

  List<Integer> handles() {
    return handles;
  }

  Shape shape(int extent) {
    return shapes.get(extent);
  }

  long changes() {
    return changes;
  }

  int add(Role role, Shape shape) {
    int extent = tracker.add(role, shape.lo(), shape.hi(), shape.radius());
    assertThat(shapes.put(extent, shape)).as("a handle in use").isNull();
    assertThat(removed.contains(extent)).as("a handle reused before an update").isFalse();
    roles.put(extent, role);
    handles.add(extent);
    return extent;
  }

  void move(int extent, Shape shape) {
    tracker.move(extent, shape.lo(), shape.hi(), shape.radius());
    shapes.put(extent, shape);
  }

  void remove(int extent) {
    tracker.remove(extent);
    shapes.remove(extent);
    handles.remove((Integer) extent);
    removed.add(extent);
  }

  void update(long maxPairs) {
    checkOverlapsAreThoseReported();
    expected = bruteForce();
    long kept = reported.longStream().filter(expected::contains).count();
    boolean complete = tracker.update(this, maxPairs);
    removed.clear();
    assertThat(expected.containsAll(reported)).as("every stop is reported").isTrue();
    assertThat((long) reported.size())
        .isEqualTo(Math.max(kept, Math.min(expected.size(), maxPairs)))
        .isEqualTo(tracker.pairCount());
    assertThat(complete).isEqualTo(reported.size() == expected.size());
  }

  @Override
  public void started(int a, int b) {
    changes++;
    if (!expected.contains(key(a, b)) || !reported.add(key(a, b))) {
      throw new AssertionError("wrong start of " + a + " and " + b);
    }
  }

  @Override
  public void stopped(int a, int b) {
    changes++;
    if (expected.contains(key(a, b)) || !reported.remove(key(a, b))) {
      throw new AssertionError("wrong stop of " + a + " and " + b);
    }
  }

  private void checkOverlapsAreThoseReported() {
    LongArrayList visited = new LongArrayList();
    for (Iterable<Integer> extents : List.of(handles, removed)) {
      extents.forEach(a -> tracker.forEachOverlap(a, b -> visited.add(key(a, b))));
    }
    assertThat(visited.size()).isEqualTo(2 * reported.size());
    assertThat(new LongOpenHashSet(visited).equals(reported)).isTrue();
  }

  private LongSet bruteForce() {
    LongSet pairs = new LongOpenHashSet();
    Shape[] shape = handles.stream().map(shapes::get).toArray(Shape[]::new);
    Role[] role = handles.stream().map(roles::get).toArray(Role[]::new);
    for (int a = 0; a < shape.length; a++) {
      for (int b = 0; b < a; b++) {
        boolean pairing =
            (role[a].publishes() && role[b].subscribes())
                || (role[b].publishes() && role[a].subscribes());
        if (pairing && overlap(shape[a], shape[b])) {
          pairs.add(key(handles.get(a), handles.get(b)));
        }
      }
    }
    return pairs;
  }

  private boolean overlap(Shape a, Shape b) {
    double squared = 0;
    for (int axis = 0; axis < a.lo().length; axis++) {
      double loA = a.lo()[axis];
      double loB = b.lo()[axis];
      if (ranges == Ranges.HALF_OPEN && loA != loB && !(loA < b.hi()[axis] && loB < a.hi()[axis])) {
        return false;
      }
      double gap = Math.max(0, Math.max(loA - b.hi()[axis], loB - a.hi()[axis]));
      squared += gap * gap;
    }
    return Math.sqrt(squared) <= a.radius() + b.radius();
  }

  private static long key(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }
}
