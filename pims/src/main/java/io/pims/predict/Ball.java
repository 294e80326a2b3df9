package io.pims.predict;

import org.jspecify.annotations.Nullable;

/** A forecast grown by the object's reach in one kind: all the space that it may touch by now. */
final class Ball {
  final Forecast forecast;
  final double reach;
  final Zone zone;

  /** Which of the zone's trees holds it, while any does. */
  final BallTree tree;

  /** Its leaf in a {@link BallTree}, or null while it is in none. */
  BallTree.@Nullable Node leaf;

  int placeInLeaf;

  Ball(Forecast forecast, double reach, Zone zone, BallTree tree) {
    this.tree = tree;
    this.forecast = forecast;
    this.reach = reach;
    this.zone = zone;
  }

  double radiusNow() {
    return reach + forecast.radiusNow();
  }

  double centre(int axis) {
    return axis == 0 ? forecast.x : axis == 1 ? forecast.y : forecast.z;
  }
}
