package io.pims.link;

import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.Fix;
import org.jspecify.annotations.Nullable;

/** The changing part of an object in a record. Mutable, so that one instance serves them all. */
public final class Report {
  public final Fix fix = new Fix();

  /** Null when the receiver has the latest. */
  public @Nullable State state;

  /** Null when the receiver has the latest. */
  public @Nullable Vector heading;

  /** Becomes a copy of {@code newer}, keeping its own state and heading where that has none. */
  public void take(Report newer) {
    fix.x = newer.fix.x;
    fix.y = newer.fix.y;
    fix.z = newer.fix.z;
    fix.radius = newer.fix.radius;
    fix.cap = newer.fix.cap;
    state = newer.state == null ? state : newer.state;
    heading = newer.heading == null ? heading : newer.heading;
  }
}
