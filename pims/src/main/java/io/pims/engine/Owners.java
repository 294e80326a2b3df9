package io.pims.engine;

import io.pims.link.Description;
import io.pims.predict.Cadence;
import io.pims.predict.Timing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps each id with one owner, this server or a peer: the claim with the higher epoch wins. */
final class Owners {
  private final Timing timing;
  private final Bodies bodies;
  private final Views views;
  private final Slots<Own> own = new Slots<>();
  private final List<Own> retired = new ArrayList<>();

  Owners(Timing timing, Bodies bodies, Views views) {
    this.timing = timing;
    this.bodies = bodies;
    this.views = views;
  }

  /** This server's objects, by handle. */
  Slots<Own> own() {
    return own;
  }

  /** The objects that have stopped being this server's since the last tick. */
  List<Own> retired() {
    return retired;
  }

  /** The body for a claim, freed from its last owner; null if the claim loses. */
  @Nullable Body claim(Description claim, @Nullable Inbound claimant) {
    Body body = bodies.find(claim.id());
    if (body == null) {
      body = bodies.create(claim.id(), claim.profile());
    } else if (claim.epoch() > body.epoch
        || (body.ghost != null && body.ghost.from() == claimant)) {
      if (body.own != null) {
        body.own.viewer.listener.superseded(body);
      }
      disown(body, LeaveReason.LOST);
      bodies.reshape(body, claim.profile());
    } else {
      return null;
    }
    body.epoch = claim.epoch();
    body.events = claim.events();
    bodies.setExact(body, true);
    return body;
  }

  void adopt(Body body, Viewer viewer, double now) {
    Own adopted = own.add(handle -> new Own(body, viewer, handle, new Cadence(timing, now)));
    body.own = adopted;
    viewer.objects.add(adopted);
    bodies.touch(adopted, Body.SHAPE);
  }

  void remove(Body body, LeaveReason reason) {
    disown(body, reason);
    bodies.remove(body, reason);
  }

  /** Frees handles, now that peers have been told. */
  void endTick() {
    for (int i = 0; i < retired.size(); i++) {
      own.release(retired.get(i).handle);
    }
    retired.clear();
  }

  private void disown(Body body, LeaveReason reason) {
    views.finishDeeds(body);
    if (body.own != null) {
      views.pairs.blind(body.own, reason);
      body.own.viewer.objects.remove(body.own);
      retired.add(body.own);
      body.own = null;
    }
    if (body.ghost != null) {
      body.ghost.from().release(body, body.ghost);
      body.ghost = null;
    }
  }
}
