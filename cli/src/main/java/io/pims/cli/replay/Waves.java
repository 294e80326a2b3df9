package io.pims.cli.replay;

import static java.util.Objects.requireNonNull;

import io.pims.client.Vector;
import io.pims.match.Ranges;
import io.pims.match.RegionMatcher;
import io.pims.match.Regions;
import io.pims.match.Role;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Groups one time's swept moves so that a group at a time has the effect of a move at a time, in id
 * order. Moves whose paths are far apart can't affect each other, and share a barrier.
 */
final class Waves {
  /** Widens each box past anything that rounding could do to a distance. */
  private static final double SLACK = 1e-9;

  private Waves() {}

  /** {@code from} lacks the objects that are new. */
  static Collection<List<String>> of(
      Map<String, Vector> from, Map<String, Vector> to, double aura) {
    List<String> labels = to.keySet().stream().sorted(Interactions.BY_CODE_POINT).toList();
    Regions paths = new Regions(3, Ranges.CLOSED);
    List<List<Integer>> earlierNeighbours = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      Vector end = requireNonNull(to.get(labels.get(i)));
      Vector start = from.getOrDefault(labels.get(i), end);
      paths.add(i, Role.BOTH, corner(start, end, aura, -1), corner(start, end, aura, 1));
      earlierNeighbours.add(new ArrayList<>());
    }
    RegionMatcher.tiledClt()
        .match(
            paths,
            (a, b) -> {
              if (a < b) {
                earlierNeighbours.get(b).add(a);
              }
            });
    int[] waveOf = new int[labels.size()];
    Map<Integer, List<String>> waves = new TreeMap<>();
    for (int i = 0; i < labels.size(); i++) {
      for (int neighbour : earlierNeighbours.get(i)) {
        waveOf[i] = Math.max(waveOf[i], waveOf[neighbour] + 1);
      }
      waves.computeIfAbsent(waveOf[i], wave -> new ArrayList<>()).add(labels.get(i));
    }
    return waves.values();
  }

  private static double[] corner(Vector a, Vector b, double aura, int side) {
    return new double[] {
      edge(a.x(), b.x(), aura, side), edge(a.y(), b.y(), aura, side), edge(a.z(), b.z(), aura, side)
    };
  }

  private static double edge(double a, double b, double aura, int side) {
    double reach = aura + SLACK * (aura + Math.abs(a) + Math.abs(b));
    return side < 0 ? Math.min(a, b) - reach : Math.max(a, b) + reach;
  }
}
