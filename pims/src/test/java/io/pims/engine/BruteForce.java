package io.pims.engine;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.Vector;
import java.util.Map;

/** Judges views against the rule itself, written out again with nothing shared with the engine. */
final class BruteForce {
  private BruteForce() {}

  static boolean sees(Actor.Version observer, Actor.Version seen, boolean withMargin) {
    Profile o = observer.profile();
    Profile x = seen.profile();
    if (o == null || x == null || !o.world().equals(x.world())) {
      return false;
    }
    double distance = distance(observer, seen) - (withMargin ? o.margin() : 0);
    boolean sees = distance <= radius(o, o.senses(), "presence") + radius(x, x.emits(), "presence");
    for (String kind : o.senses().keySet()) {
      sees |= distance <= radius(o, o.senses(), kind) + radius(x, x.emits(), kind);
    }
    return sees;
  }

  /**
   * Demands that the observer's view of {@code other} be right for something that it published no
   * more than {@code delay} ago. Only within {@code excuse} of a disturbance may the view lag more.
   */
  static void check(Actor observer, Actor other, long now, long delay, long excuse) {
    boolean excused = now - Math.max(observer.disturbedAt, other.disturbedAt) < excuse;
    long from = now - (excused ? excuse : delay);
    Actor.Version self = observer.latest();
    if (!observer.client.seenBy(observer.id).contains(other.id)) {
      if (!excused && !other.anySince(from, version -> !sees(self, version, false))) {
        throw new AssertionError(describe("missed", observer, other, now));
      }
    } else if (!other.anySince(from, version -> sees(self, version, true))) {
      throw new AssertionError(describe("invented", observer, other, now));
    } else if (!observer.client.equals(other.client)) {
      Situation held = observer.client.held.get(other.id);
      // A disturbed neighbour can have brought it into this client's view, so it has the excuse.
      if (!other.anySince(from, version -> held.equals(version.situation()))) {
        throw new AssertionError(describe("holds a stale " + held + " of", observer, other, now));
      }
    }
  }

  /** No enter, whatever the excuse, may rest on a position replaced longer ago than the delay. */
  static void checkEnter(Actor observer, Actor seen, Situation shown, long now, long delay) {
    if (!seen.anySince(
        now - delay,
        version -> shown.equals(version.situation()) && sees(observer.latest(), version, false))) {
      throw new AssertionError(describe("got a stale enter of", observer, seen, now));
    }
  }

  /** Whether the rule holds anywhere on one side's straight path, found by narrowing in on it. */
  static boolean seesOnTheWay(
      Actor.Version observer, Actor.Version seen, boolean observerMoves, Vector from, Vector to) {
    Actor.Version mover = observerMoves ? observer : seen;
    Actor.Version still = observerMoves ? seen : observer;
    if (mover.profile() == null || still.profile() == null) {
      return false;
    }
    double low = 0;
    double high = 1;
    for (int i = 0; i < 70; i++) {
      double early = low + (high - low) / 3;
      double late = high - (high - low) / 3;
      if (distance(along(mover, from, to, early), still)
          < distance(along(mover, from, to, late), still)) {
        high = late;
      } else {
        low = early;
      }
    }
    Actor.Version nearest = along(mover, from, to, low);
    return observerMoves ? sees(nearest, still, false) : sees(still, nearest, false);
  }

  private static Actor.Version along(Actor.Version mover, Vector from, Vector to, double share) {
    return new Actor.Version(
        mover.since(),
        mover.profile(),
        Situation.at(
            from.x() + share * (to.x() - from.x()),
            from.y() + share * (to.y() - from.y()),
            from.z() + share * (to.z() - from.z())));
  }

  private static double distance(Actor.Version one, Actor.Version other) {
    Vector from = one.situation().position();
    Vector to = other.situation().position();
    Vector a = one.profile().box();
    Vector b = other.profile().box();
    double dx = Math.max(0, Math.abs(from.x() - to.x()) - a.x() - b.x());
    double dy = Math.max(0, Math.abs(from.y() - to.y()) - a.y() - b.y());
    double dz = Math.max(0, Math.abs(from.z() - to.z()) - a.z() - b.z());
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  private static double radius(Profile profile, Map<String, Double> radii, String kind) {
    Double given = radii.get(kind);
    return given != null
        ? given
        : kind.equals("presence") && profile.hasAura() ? profile.aura() : Double.NaN;
  }

  private static String describe(String fault, Actor observer, Actor other, long now) {
    return "at %d ms, %s %s %s: %s and %s"
        .formatted(
            now / VirtualCluster.MILLIS,
            observer.id,
            fault,
            other.id,
            observer.latest(),
            other.latest());
  }
}
