package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.link.Description;
import io.pims.link.Event;
import io.pims.link.RecordType;
import io.pims.link.Report;
import io.pims.predict.Forecast;
import io.pims.predict.Predictor;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies what one peer says of its objects. */
final class Inbound {
  /** Decided here about the peer's swept objects, and waiting to be sent to it. */
  final List<Pass> passes = new ArrayList<>();

  /** Whether another server has taken one of the peer's objects since the last tick. */
  boolean hasLostAnObject;

  private final Bodies bodies;
  private final Owners owners;
  private final Views views;
  private final Handovers handovers;
  private final Predictor predictor;
  private final Int2ObjectMap<Body> byHandle = new Int2ObjectOpenHashMap<>();

  /** The peer's claims that wait for their cuts, by its handle. */
  private final Int2ObjectMap<Handover> held = new Int2ObjectOpenHashMap<>();

  /** Known from an earlier session, and not yet described in this one. */
  private final Set<Body> unconfirmed = new LinkedHashSet<>();

  Inbound(Parts parts, Predictor predictor) {
    bodies = parts.bodies();
    owners = parts.owners();
    views = parts.views();
    handovers = parts.handovers();
    this.predictor = predictor;
  }

  void describe(int handle, Description description, Report report) {
    Body displaced = body(handle);
    if (displaced != null && !displaced.id().equals(description.id())) {
      owners.remove(displaced, LeaveReason.REMOVED);
    }
    Handover handover = handovers.hold(this, handle, description, report);
    if (handover == null) {
      accept(handle, description, report);
    } else {
      held.put(handle, handover);
    }
  }

  /** A held claim gets its cut only when it is let through. */
  void claim(int handle) {
    Body body = byHandle.get(handle);
    if (body != null) {
      handovers.cut(body);
    }
  }

  void letThrough(Handover handover) {
    held.remove(handover.claimedHandle);
    accept(handover.claimedHandle, requireNonNull(handover.claim), handover.claimedAt);
    claim(handover.claimedHandle);
  }

  /** An unknown handle is an object that the snapshot hasn't reached, or whose claim lost. */
  void position(RecordType type, int handle, Report report) {
    Body body = byHandle.get(handle);
    if (body == null && held.containsKey(handle)) {
      held.get(handle).claimedAt.take(report);
    } else if (body != null) {
      views.finishDeeds(body);
      Forecast forecast = requireNonNull(body.ghost).forecast();
      boolean live = type == RecordType.LIVE || (type == RecordType.REFRESH && forecast.isLive());
      predictor.heard(forecast, report.fix, live);
      bodies.setExact(body, live);
      apply(body, report);
    }
  }

  /** The path by which an object came to the position that was just reported. */
  void path(int handle, long number, DoubleArrayList corners) {
    Body body = body(handle);
    if (body != null) {
      views.finishDeeds(body);
      bodies.deeds(body).pathNumber = number;
      bodies.deeds(body).path.addAll(corners);
    }
  }

  void event(int handle, Event event) {
    Body body = body(handle);
    if (body != null) {
      body.events = event.number();
      bodies.deeds(body).events.add(event);
    }
  }

  /** The peer has decided that our swept object passed its object. */
  void pass(int handle, String sweptId, long path, int times) {
    Body passed = byHandle.get(handle);
    Body swept = bodies.find(sweptId);
    if (passed != null && swept != null) {
      // If this id has just changed hands, the leave of the last body must come first.
      views.update();
      views.pairs.passReported(swept, passed, path, times);
    }
  }

  void remove(int handle, LeaveReason reason) {
    Body body = body(handle);
    if (body != null) {
      owners.remove(body, reason);
    }
  }

  /** The session broke. Bodies stay in view while the next snapshot says which still exist. */
  void doubtAll() {
    for (Body body : byHandle.values()) {
      views.finishDeeds(body);
      bodies.setExact(body, false);
      unconfirmed.add(body);
    }
    byHandle.clear();
    held.values().forEach(handovers::forget);
    held.clear();
    passes.clear();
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

  private void accept(int handle, Description description, Report report) {
    Body known = bodies.find(description.id());
    if (known != null && known.ghost != null && known.ghost.from() != this) {
      known.ghost.from().hasLostAnObject = true;
    }
    if (known != null && unconfirmed.contains(known) && known.events != description.events()) {
      // Events may have gone with the broken session, and a leave is how a client learns that.
      owners.remove(known, LeaveReason.LOST);
    }

    Body body = owners.claim(description, this);
    if (body != null) {
      body.ghost = new Ghost(this, handle, predictor.follow(body.profile, report.fix));
      byHandle.put(handle, body);
      apply(body, report);
    }
  }

  /** For a record that can't wait: a held claim is let through first. */
  private @Nullable Body body(int handle) {
    if (held.containsKey(handle)) {
      handovers.complete(held.get(handle));
    }
    return byHandle.get(handle);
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
