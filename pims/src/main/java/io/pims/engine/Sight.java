package io.pims.engine;

import io.pims.model.Influence;
import io.pims.model.Vector;
import java.util.List;

/** The one rule of who sees whom. Its arithmetic is the tracker's, so the two never disagree. */
final class Sight {
  private Sight() {}

  /**
   * Whether {@code observer} has {@code seen} in range, with {@code margin} added to its senses.
   */
  static boolean reaches(Body observer, Body seen, double margin) {
    if (!observer.profile.world().equals(seen.profile.world())) {
      return false;
    }
    double distance = distance(observer, seen);
    List<Influence> sensed = observer.profile.influences();
    for (int i = 0; i < sensed.size(); i++) {
      Influence sense = sensed.get(i);
      if (distance <= (sense.senses() + margin) + emits(seen, sense.kind())) {
        return true;
      }
    }
    return false;
  }

  static double distance(Body a, Body b) {
    Vector boxA = a.profile.box();
    Vector boxB = b.profile.box();
    double dx = gap(a.x, boxA.x(), b.x, boxB.x());
    double dy = gap(a.y, boxA.y(), b.y, boxB.y());
    double dz = gap(a.z, boxA.z(), b.z, boxB.z());
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  private static double emits(Body body, String kind) {
    List<Influence> influences = body.profile.influences();
    for (int i = 0; i < influences.size(); i++) {
      if (influences.get(i).kind().equals(kind)) {
        return influences.get(i).emits();
      }
    }
    return Influence.NONE;
  }

  private static double gap(double a, double halfA, double b, double halfB) {
    return Math.max(0, Math.max((a - halfA) - (b + halfB), (b - halfB) - (a + halfA)));
  }
}
