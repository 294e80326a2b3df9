package io.pims.link;

import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.PositionSample;
import org.jspecify.annotations.Nullable;

/** The changing part of an object in a record. Mutable, so that one instance serves them all. */
public final class PositionReport {
  public final PositionSample sample = new PositionSample();

  /** Null when the receiver has the latest. */
  public @Nullable State state;

  /** Null when the receiver has the latest. */
  public @Nullable Vector heading;

  /** Becomes a copy of {@code newer}, keeping its own state and heading where that has none. */
  public void take(PositionReport newer) {
    sample.x = newer.sample.x;
    sample.y = newer.sample.y;
    sample.z = newer.sample.z;
    sample.radius = newer.sample.radius;
    sample.cap = newer.sample.cap;
    state = newer.state == null ? state : newer.state;
    heading = newer.heading == null ? heading : newer.heading;
  }
}
