package io.pims.engine;

import io.pims.model.Pacing;
import io.pims.model.Vector;
import java.time.Duration;

/** How much a sighting matters to its viewer. Of several observers, the keenest counts. */
final class Relevance {
  /** At the edge of the range. Above 0, so that nothing starves. */
  private static final double LEAST_NEARNESS = 0.1;

  /** Lets a direction exactly on the edge of the field count as inside. */
  private static final double ROUNDING = 1e-12;

  private Relevance() {}

  /** The seconds between updates; infinite while it has no relevance. */
  static double interval(Sighting sighting) {
    double shortest = Double.POSITIVE_INFINITY;
    for (Own observer : sighting.observers) {
      Pacing pacing = observer.body.profile.pacing();
      if (pacing == null) {
        return 0;
      }
      double relevance = of(observer.body, pacing, sighting.body);
      if (relevance > 0) {
        Duration normal = pacing.interval();
        shortest =
            Math.min(shortest, (normal.toSeconds() + normal.toNanosPart() / 1e9) / relevance);
      }
    }
    return shortest;
  }

  /** How fast a waiting update gains priority: its relevance, and more the nearer it is. */
  static double weight(Sighting sighting) {
    double weight = 0;
    for (Own own : sighting.observers) {
      Body observer = own.body;
      Pacing pacing = observer.profile.pacing();
      double distance = Sight.distance(observer, sighting.body);
      double share =
          distance == 0
              ? 0
              : Math.min(1, distance / Math.max(0, Sight.range(observer, sighting.body)));
      double nearness = 1 - (1 - LEAST_NEARNESS) * share;
      weight =
          Math.max(weight, nearness * (pacing == null ? 1 : of(observer, pacing, sighting.body)));
    }
    return weight;
  }

  private static double of(Body observer, Pacing pacing, Body seen) {
    return pacing.relevance(Sight.distance(observer, seen), isInField(observer, pacing, seen));
  }

  /** An observer that faces nowhere looks everywhere. */
  private static boolean isInField(Body observer, Pacing pacing, Body seen) {
    Vector heading = observer.heading;
    if (heading == null) {
      return true;
    }
    double dx = seen.x - observer.x;
    double dy = seen.y - observer.y;
    double dz = seen.z - observer.z;
    double ahead = dx * heading.x() + dy * heading.y() + dz * heading.z();
    double lengths = length(dx, dy, dz) * length(heading.x(), heading.y(), heading.z());
    return ahead >= lengths * (Math.cos(Math.toRadians(pacing.angleDegrees() / 2)) - ROUNDING);
  }

  private static double length(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }
}
