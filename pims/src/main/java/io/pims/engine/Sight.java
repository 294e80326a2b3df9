package io.pims.engine;

import io.pims.model.Influence;
import io.pims.model.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one rule of who sees whom. Its arithmetic is the tracker's, so the two never disagree. */
final class Sight {
  private Sight() {}

  /** Whether {@code observer} has {@code seen} in range. */
  static boolean reaches(Body observer, Body seen) {
    return reaches(observer, seen, false);
  }

  /** Whether it has, with its margin added to its senses. */
  static boolean keeps(Body observer, Body seen) {
    return reaches(observer, seen, true);
  }

  private static boolean reaches(Body observer, Body seen, boolean withMargin) {
    double plainRange = observer.plainAura + seen.plainAura;
    if (Double.isNaN(plainRange)) {
      return distance(observer, seen)
          <= range(observer, seen, withMargin ? observer.profile.margin() : 0);
    }
    double dx = observer.x - seen.x;
    double dy = observer.y - seen.y;
    double dz = observer.z - seen.z;
    return observer.world.equals(seen.world)
        && Math.sqrt(dx * dx + dy * dy + dz * dz) <= plainRange;
  }

  static boolean reachesIn(String kind, Body observer, Body seen) {
    Influence sensed = influence(observer, kind);
    Influence emitted = influence(seen, kind);
    return sensed != null
        && emitted != null
        && distance(observer, seen) <= sensed.senses() + emitted.emits();
  }

  /** The farthest that {@code observer} can start to see {@code seen} from; negative for never. */
  static double range(Body observer, Body seen) {
    return range(observer, seen, 0);
  }

  static double distance(Body a, Body b) {
    Vector boxA = a.profile.box();
    Vector boxB = b.profile.box();
    double dx = gap(a.x, boxA.x(), b.x, boxB.x());
    double dy = gap(a.y, boxA.y(), b.y, boxB.y());
    double dz = gap(a.z, boxA.z(), b.z, boxB.z());
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  private static double range(Body observer, Body seen, double margin) {
    double range = Influence.NONE;
    if (observer.profile.world().equals(seen.profile.world())) {
      List<Influence> sensed = observer.profile.influences();
      for (int i = 0; i < sensed.size(); i++) {
        Influence emitted = influence(seen, sensed.get(i).kind());
        if (emitted != null) {
          range = Math.max(range, (sensed.get(i).senses() + margin) + emitted.emits());
        }
      }
    }
    return range;
  }

  private static @Nullable Influence influence(Body body, String kind) {
    List<Influence> influences = body.profile.influences();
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
