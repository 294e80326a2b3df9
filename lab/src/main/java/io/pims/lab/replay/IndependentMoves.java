package io.pims.lab.replay;

import io.pims.client.Vector;
import io.pims.lab.trace.Trace;
import io.pims.match.Ranges;
import io.pims.match.RegionMatcher;
import io.pims.match.Regions;
import io.pims.match.Role;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Groups one time's swept moves so that a group at a time has the effect of a move at a time, in id
 * order. Moves whose paths are far apart can't affect each other, and share a barrier.
 */
final class IndependentMoves {
  /** Widens each box past anything that rounding could do to a distance. */
  private static final double SLACK = 1e-9;

  private IndependentMoves() {}

  static Collection<List<Trace.Sample>> of(
      Collection<Trace.Sample> samples, ReplayClients clients, Comparator<Integer> byId) {
    List<Trace.Sample> moves =
        samples.stream().sorted(Comparator.comparing(Trace.Sample::object, byId)).toList();
    Regions paths = new Regions(3, Ranges.CLOSED);
    List<List<Integer>> earlierNeighbours = new ArrayList<>();
    for (int i = 0; i < moves.size(); i++) {
      Trace.Sample move = moves.get(i);
      Vector end = move.position();
      Vector start = clients.position(move.object()).orElse(end);
      double aura = Math.max(clients.aura(move.object()), move.aura().orElse(0));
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
    int[] groupOf = new int[moves.size()];
    Map<Integer, List<Trace.Sample>> groups = new TreeMap<>();
    for (int i = 0; i < moves.size(); i++) {
      for (int neighbour : earlierNeighbours.get(i)) {
        groupOf[i] = Math.max(groupOf[i], groupOf[neighbour] + 1);
      }
      groups.computeIfAbsent(groupOf[i], group -> new ArrayList<>()).add(moves.get(i));
    }
    return groups.values();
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
