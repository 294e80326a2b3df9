package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.link.Description;
import io.pims.link.RecordType;
import io.pims.link.Report;
import io.pims.predict.Forecast;
import io.pims.predict.Predictor;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Applies what one peer says of its objects. */
final class Inbound {
  private final Bodies bodies;
  private final Owners owners;
  private final Predictor predictor;
  private final Int2ObjectMap<Body> byHandle = new Int2ObjectOpenHashMap<>();

  /** Known from an earlier session, and not yet described in this one. */
  private final Set<Body> unconfirmed = new LinkedHashSet<>();

  Inbound(Bodies bodies, Owners owners, Predictor predictor) {
    this.bodies = bodies;
    this.owners = owners;
    this.predictor = predictor;
  }

  void describe(int handle, Description description, Report report) {
    Body body = owners.claim(description, this);
    remove(handle, LeaveReason.REMOVED);
    if (body != null) {
      body.ghost = new Ghost(this, handle, predictor.follow(body.profile, report.fix));
      byHandle.put(handle, body);
      apply(body, report);
    }
  }

  /** An unknown handle is an object that the snapshot hasn't reached, or whose claim lost. */
  void position(RecordType type, int handle, Report report) {
    Body body = byHandle.get(handle);
    if (body != null) {
      Forecast forecast = requireNonNull(body.ghost).forecast();
      boolean live = type == RecordType.LIVE || (type == RecordType.REFRESH && forecast.isLive());
      predictor.heard(forecast, report.fix, live);
      bodies.setExact(body, live);
      apply(body, report);
    }
  }

  void remove(int handle, LeaveReason reason) {
    Body body = byHandle.get(handle);
    if (body != null) {
      owners.remove(body, reason);
    }
  }

  /** The session broke. Bodies stay in view while the next snapshot says which still exist. */
  void doubtAll() {
    for (Body body : byHandle.values()) {
      bodies.setExact(body, false);
      unconfirmed.add(body);
    }
    byHandle.clear();
  }

  void removeUnconfirmed(LeaveReason reason) {
    for (Body body : List.copyOf(unconfirmed)) {
      owners.remove(body, reason);
    }
  }

  /** The body is no longer this peer's. */
  void release(Body body, Ghost ghost) {
    if (!unconfirmed.remove(body)) {
      byHandle.remove(ghost.handle());
    }
    predictor.forget(ghost.forecast());
  }

  private void apply(Body body, Report report) {
    bodies.move(body, report.fix.x, report.fix.y, report.fix.z);
    if (report.state != null) {
      bodies.setState(body, report.state);
    }
    if (report.heading != null) {
      bodies.setHeading(body, report.heading);
    }
  }
}
