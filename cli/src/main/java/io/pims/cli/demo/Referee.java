package io.pims.cli.demo;

import io.pims.client.Vector;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/**
 * Finds overlaps by testing every pair of published positions, with none of the engine's code, and
 * holds them against what the clients were told. An overlap is found once both sides have seen it.
 */
final class Referee {
  /** How long after its end an overlap may still be reported. */
  static final int GRACE_STEPS = 20;

  /** {@code foundApart} are those of {@code found} whose two sides are on different servers. */
  record Score(long found, long foundApart, long missed) {}

  private record Pair(int observer, int seen) {}

  private static final class Overlap {
    final Set<Integer> unaware = new HashSet<>();
    long lastStep;
  }

  private final double reachSquared;
  private final BiPredicate<Integer, Integer> apart;
  private final Set<Pair> inView = new HashSet<>();
  // The latest overlap of each pair, with the lower number as the observer.
  private final Map<Pair, Overlap> recent = new HashMap<>();
  private long step;
  private long found;
  private long foundApart;
  private long missed;

  Referee(double aura, BiPredicate<Integer, Integer> apart) {
    this.reachSquared = 4 * aura * aura;
    this.apart = apart;
  }

  void published(List<Vector> positions) {
    step++;
    for (int a = 0; a < positions.size(); a++) {
      for (int b = a + 1; b < positions.size(); b++) {
        if (squaredDistance(positions.get(a), positions.get(b)) <= reachSquared) {
          overlapping(a, b);
        }
      }
    }
    settleBefore(step - GRACE_STEPS);
  }

  void told(int observer, int seen, boolean began) {
    if (began) {
      inView.add(new Pair(observer, seen));
      credit(observer, seen);
    } else {
      inView.remove(new Pair(observer, seen));
    }
  }

  Score score() {
    return new Score(found, foundApart, missed);
  }

  /** For when nothing more can arrive. */
  Score finalScore() {
    settleBefore(Long.MAX_VALUE);
    return score();
  }

  private void overlapping(int a, int b) {
    Pair pair = new Pair(a, b);
    Overlap overlap = recent.get(pair);
    if (overlap == null || overlap.lastStep < step - 1) {
      if (overlap != null) {
        settle(overlap);
      }
      overlap = new Overlap();
      overlap.unaware.addAll(List.of(a, b));
      recent.put(pair, overlap);
      // After a short gap whose move was overwritten, the view rightly goes on with no new enter.
      credit(a, b);
      credit(b, a);
    }
    overlap.lastStep = step;
  }

  private void credit(int observer, int seen) {
    Overlap overlap = recent.get(new Pair(Math.min(observer, seen), Math.max(observer, seen)));
    if (overlap != null
        && inView.contains(new Pair(observer, seen))
        && overlap.unaware.remove(observer)
        && overlap.unaware.isEmpty()) {
      found++;
      foundApart += apart.test(observer, seen) ? 1 : 0;
    }
  }

  private void settleBefore(long limit) {
    recent.values().stream().filter(overlap -> overlap.lastStep < limit).forEach(this::settle);
    recent.values().removeIf(overlap -> overlap.lastStep < limit);
  }

  private void settle(Overlap overlap) {
    missed += overlap.unaware.isEmpty() ? 0 : 1;
  }

  private static double squaredDistance(Vector a, Vector b) {
    double dx = a.x() - b.x();
    double dy = a.y() - b.y();
    double dz = a.z() - b.z();
    return dx * dx + dy * dy + dz * dz;
  }
}
