package io.pims.visibility;

import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.Vector;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * O sees X when, for some kind k, their distance is at most {@code O.senses[k] + X.emits[k]}. The
 * arithmetic is the tracker's, so the two never disagree.
 */
public final class VisibilityRule {
  private VisibilityRule() {}

  /** Whether the observer has the object in range. */
  public static boolean reaches(ObjectStore store, int observer, int seen) {
    return isWithin(store, observer, seen, false);
  }

  /** Whether the observer has the object in range, or within its margin beyond. */
  public static boolean keeps(ObjectStore store, int observer, int seen) {
    return isWithin(store, observer, seen, true);
  }

  /** The farthest that the observer can start to see the object from; negative for never. */
  public static double range(Profile observer, Profile seen) {
    return range(observer, seen, 0);
  }

  /** The farthest that the observer goes on seeing the object from. */
  static double keepingRange(Profile observer, Profile seen) {
    return range(observer, seen, observer.margin());
  }

  /** The range in one kind alone; negative if the two don't share it. */
  static double rangeIn(String kind, Profile observer, Profile seen) {
    Influence sensed = influence(observer, kind);
    Influence emitted = influence(seen, kind);
    return sensed == null || emitted == null ? Influence.NONE : sensed.senses() + emitted.emits();
  }

  /** The distance between the two objects' boxes. */
  public static double distance(ObjectStore store, int a, int b) {
    return distance(store.sample(a), store.sample(b));
  }

  static double distance(ObjectSample a, ObjectSample b) {
    Vector boxA = a.profile().box();
    Vector boxB = b.profile().box();
    double dx = gap(a.x(), boxA.x(), b.x(), boxB.x());
    double dy = gap(a.y(), boxA.y(), b.y(), boxB.y());
    double dz = gap(a.z(), boxA.z(), b.z(), boxB.z());
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  private static boolean isWithin(ObjectStore store, int observer, int seen, boolean withMargin) {
    double plainRange = store.plainAura(observer) + store.plainAura(seen);
    if (Double.isNaN(plainRange)) {
      Profile profile = store.profile(observer);
      return distance(store, observer, seen)
          <= range(profile, store.profile(seen), withMargin ? profile.margin() : 0);
    }
    double dx = store.x(observer) - store.x(seen);
    double dy = store.y(observer) - store.y(seen);
    double dz = store.z(observer) - store.z(seen);
    return Math.sqrt(dx * dx + dy * dy + dz * dz) <= plainRange && store.shareWorld(observer, seen);
  }

  private static double range(Profile observer, Profile seen, double margin) {
    double range = Influence.NONE;
    if (observer.world().equals(seen.world())) {
      List<Influence> sensed = observer.influences();
      for (int i = 0; i < sensed.size(); i++) {
        Influence emitted = influence(seen, sensed.get(i).kind());
        if (emitted != null) {
          range = Math.max(range, (sensed.get(i).senses() + margin) + emitted.emits());
        }
      }
    }
    return range;
  }

  private static @Nullable Influence influence(Profile profile, String kind) {
    List<Influence> influences = profile.influences();
    for (int i = 0; i < influences.size(); i++) {
      if (influences.get(i).kind().equals(kind)) {
        return influences.get(i);
      }
    }
    return null;
  }

  private static double gap(double a, double halfA, double b, double halfB) {
    return Math.max(0, Math.max((a - halfA) - (b + halfB), (b - halfB) - (a + halfA)));
  }
}
