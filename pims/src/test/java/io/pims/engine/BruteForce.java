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
    Vector from = observer.situation().position();
    Vector to = seen.situation().position();
    double dx = Math.max(0, Math.abs(from.x() - to.x()) - o.box().x() - x.box().x());
    double dy = Math.max(0, Math.abs(from.y() - to.y()) - o.box().y() - x.box().y());
    double dz = Math.max(0, Math.abs(from.z() - to.z()) - o.box().z() - x.box().z());
    double distance = Math.sqrt(dx * dx + dy * dy + dz * dz) - (withMargin ? o.margin() : 0);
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
