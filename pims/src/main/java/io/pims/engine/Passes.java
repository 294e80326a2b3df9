package io.pims.engine;

import java.util.HashSet;
import java.util.Set;

/**
 * Finds the overlaps that begin and end inside a swept path, which no pair of positions shows.
 *
 * <p>The server of the object that is passed decides, because it alone is sure where that object
 * is. For a peer's swept object, it leaves the peer's half of the pass with the link to send.
 */
final class Passes {
  private final Pairs pairs;
  private final Crossings crossings = new Crossings();

  /** In a swept pair, each side has a path; the pair is settled once. */
  private final Set<Long> settled = new HashSet<>();

  Passes(Pairs pairs) {
    this.pairs = pairs;
  }

  void beginUpdate() {
    if (!settled.isEmpty()) {
      settled.clear();
    }
  }

  /** Call before the pair is judged by its new positions. */
  void resolve(Body swept, Deeds deeds, Body other) {
    long pair =
        (long) Math.min(swept.index(), other.index()) << 32
            | Math.max(swept.index(), other.index());
    if (other.own == null || swept.index() == other.index() || settled.contains(pair)) {
      return;
    }
    crossings.between(swept, deeds.path, other);
    int forOther = count(other, swept, pairs.sees(other, swept));
    int forSwept;
    if (swept.own != null) {
      forSwept = count(swept, other, pairs.sees(swept, other));
    } else if (Sight.range(swept, other) == Sight.range(other, swept)) {
      forSwept = forOther;
    } else {
      forSwept = count(swept, other, crossings.distanceAtStart() <= Sight.range(swept, other));
    }
    if (forOther + forSwept > 0) {
      settled.add(pair);
      pairs.pass(other, swept, forOther);
      pairs.pass(swept, other, forSwept);
    }
    if (forSwept > 0 && swept.ghost != null) {
      swept.ghost.from().passes.add(new Pass(swept.id(), other.own, forSwept));
    }
  }

  /** The stretches in range, less those that an ordinary enter or leave stands for. */
  private int count(Body observer, Body seen, boolean sawAtStart) {
    double range = Sight.range(observer, seen);
    int stretches = crossings.stretches(range);
    if (sawAtStart && Sight.reaches(observer, seen, observer.profile.margin())) {
      return 0;
    }
    boolean oneIsTheOldSighting =
        sawAtStart && crossings.distanceAtStart() <= range + observer.profile.margin();
    return Math.max(
        0, stretches - (oneIsTheOldSighting ? 1 : 0) - (Sight.reaches(observer, seen, 0) ? 1 : 0));
  }
}
