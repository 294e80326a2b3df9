package io.pims.fanout;

import io.pims.model.Pacing;
import io.pims.model.Vector;
import io.pims.store.ObjectStore;
import io.pims.visibility.VisibilityRule;
import org.jspecify.annotations.Nullable;

/** How much an object matters to one observer, after Bezerra, Cecin and Geyer. */
final class Relevance {
  /** At the edge of the range. Above 0, so that nothing starves. */
  private static final double LEAST_NEARNESS = 0.1;

  /** Lets a direction exactly on the edge of the field count as inside. */
  private static final double ROUNDING = 1e-12;

  private Relevance() {}

  /** The seconds between updates; infinite while the object has no relevance. */
  static double interval(ObjectStore store, int observer, int seen) {
    Pacing pacing = store.profile(observer).pacing();
    if (pacing == null) {
      return 0;
    }
    double relevance = of(store, observer, seen, VisibilityRule.distance(store, observer, seen));
    return relevance > 0 ? seconds(pacing) / relevance : Double.POSITIVE_INFINITY;
  }

  /** The seconds between updates at full relevance. */
  static double seconds(@Nullable Pacing pacing) {
    return pacing == null
        ? 0
        : pacing.interval().toSeconds() + pacing.interval().toNanosPart() / 1e9;
  }

  /** How fast a waiting update gains priority: its relevance, and more the nearer it is. */
  static double weight(ObjectStore store, int observer, int seen) {
    double distance = VisibilityRule.distance(store, observer, seen);
    double range = Math.max(0, VisibilityRule.range(store.profile(observer), store.profile(seen)));
    double share = distance == 0 ? 0 : Math.min(1, distance / range);
    return (1 - (1 - LEAST_NEARNESS) * share) * of(store, observer, seen, distance);
  }

  private static double of(ObjectStore store, int observer, int seen, double distance) {
    Pacing pacing = store.profile(observer).pacing();
    return pacing == null
        ? 1
        : pacing.relevance(distance, isInField(store, observer, seen, pacing));
  }

  /** An observer that faces nowhere looks everywhere. */
  private static boolean isInField(ObjectStore store, int observer, int seen, Pacing pacing) {
    Vector heading = store.heading(observer);
    if (heading == null) {
      return true;
    }
    double dx = store.x(seen) - store.x(observer);
    double dy = store.y(seen) - store.y(observer);
    double dz = store.z(seen) - store.z(observer);
    double ahead = dx * heading.x() + dy * heading.y() + dz * heading.z();
    double lengths = length(dx, dy, dz) * length(heading.x(), heading.y(), heading.z());
    return ahead >= lengths * (Math.cos(Math.toRadians(pacing.angleDegrees() / 2)) - ROUNDING);
  }

  private static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }
}
