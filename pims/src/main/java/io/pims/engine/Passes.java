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
    int forSwept = swept.own == null ? 0 : count(swept, other, pairs.sees(swept, other));
    if (forOther + forSwept > 0) {
      settled.add(pair);
      pairs.pass(other, swept, forOther);
      pairs.pass(swept, other, forSwept);
    }
    if (swept.ghost != null) {
      tellOwner(swept, deeds.pathNumber, other.own, swept.ghost.from());
    }
  }

  /** Reports every stretch that is over: only the owner knows which it has shown already. */
  private void tellOwner(Body swept, long path, Own passed, Inbound owner) {
    double range = Sight.range(swept, passed.body);
    boolean endsInRange = Sight.reaches(swept, passed.body);
    boolean neverLeft = endsInRange && crossings.distanceAtStart() <= range;
    int over = crossings.stretches(range) - (endsInRange ? 1 : 0);
    if (over > 0 && !neverLeft) {
      owner.passes.add(new Pass(swept.id(), passed, over, endsInRange ? Pass.ENDS_IN_RANGE : path));
    }
  }

  /** The stretches in range, less those that an ordinary enter or leave stands for. */
  private int count(Body observer, Body seen, boolean sawAtStart) {
    double range = Sight.range(observer, seen);
    int stretches = crossings.stretches(range);
    if (sawAtStart && Sight.keeps(observer, seen)) {
      return 0;
    }
    boolean oneIsTheOldSighting =
        sawAtStart && crossings.distanceAtStart() <= range + observer.profile.margin();
    return Math.max(
        0, stretches - (oneIsTheOldSighting ? 1 : 0) - (Sight.reaches(observer, seen) ? 1 : 0));
  }
}
