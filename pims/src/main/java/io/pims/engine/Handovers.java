package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.link.Description;
import io.pims.link.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets an object change servers without losing or doubling an event.
 *
 * <p>Each server that hears of a claim puts a <em>cut</em> on the admin lane, so at one place in
 * its streams to both owners. The old owner delivers that server's events before the cut, and the
 * new one those after it. An old owner that offered the object keeps it until it has every cut, and
 * then makes its own.
 */
final class Handovers {
  /** A cut that is later than this was lost with its link. The new owner waits the longer. */
  private static final double LEAVING_SECONDS = 1.5;

  private static final double ARRIVING_SECONDS = 3;

  private record Cut(String id, long epoch) {}

  private final Bodies bodies;
  private final Views views;
  private final List<Handover> underWay = new ArrayList<>();
  private final List<Cut> cutsToSend = new ArrayList<>();
  private final List<Inbound> open = new ArrayList<>();
  private double now;

  Handovers(Bodies bodies, Views views) {
    this.bodies = bodies;
    this.views = views;
  }

  /** Completes the handovers that have all their cuts, or have waited long enough. */
  void advance(List<Peer> openPeers, double now) {
    this.now = now;
    open.clear();
    for (int i = 0; i < openPeers.size(); i++) {
      open.add(openPeers.get(i).inbound);
    }
    if (!underWay.isEmpty()) {
      underWay.stream().filter(this::isOver).toList().forEach(this::complete);
    }
  }

  /** This server has taken an object that was {@code former}'s. */
  void arrive(Own object, Inbound former) {
    Handover handover = new Handover(object, true);
    handover.other = former;
    handover.deafTo.addAll(open);
    handover.givesUpAt = now + ARRIVING_SECONDS;
    object.handover = handover;
    object.claims = true;
    underWay.add(handover);
  }

  /** Holds back a winning claim to an object that this server has offered, if it is one. */
  @Nullable Handover hold(Inbound claimant, int handle, Description claim, Report report) {
    Body body = bodies.find(claim.id());
    Handover handover = body == null || body.own == null ? null : body.own.handover;
    if (handover == null || handover.arriving || claim.epoch() <= handover.object.body.epoch) {
      return null;
    }
    if (handover.claim != null) {
      complete(handover);
      return null;
    }
    views.update();
    handover.claim = claim;
    handover.claimedHandle = handle;
    handover.claimedAt.take(report);
    handover.other = claimant;
    handover.deafTo.add(claimant);
    handover.givesUpAt = now + LEAVING_SECONDS;
    underWay.add(handover);
    return handover;
  }

  /** This server now knows the body by its new owner. */
  void cut(Body body) {
    cutsToSend.add(new Cut(body.id(), body.epoch));
  }

  void heardCut(Inbound from, String id, long epoch) {
    Body body = bodies.find(id);
    Handover handover = body == null || body.own == null ? null : body.own.handover;
    if (handover == null) {
      return;
    }
    // The events before the cut must be judged by the rule that held for them.
    views.update();
    Own object = handover.object;
    if (!handover.arriving && epoch > object.body.epoch) {
      handover.deafTo.add(from);
    } else if (handover.arriving
        && epoch == object.body.epoch
        && handover.deafTo.remove(from)
        && from == handover.other) {
      // The old owner took in no forecasts while it held the claim back.
      bodies.touch(object, Body.SHAPE);
    }
  }

  /** Call at the end of a tick: a cut follows all that was routed without knowing of the claim. */
  void sendCuts(Batch admin) {
    for (int i = 0; i < cutsToSend.size(); i++) {
      admin.records().cut(cutsToSend.get(i).id(), cutsToSend.get(i).epoch());
    }
    cutsToSend.clear();
    admin.sendIfAny();
  }

  void complete(Handover handover) {
    views.update();
    forget(handover);
    if (handover.claim != null) {
      requireNonNull(handover.other).letThrough(handover);
    }
  }

  void forget(Handover handover) {
    underWay.remove(handover);
    if (handover.object.handover == handover) {
      handover.object.handover = null;
    }
  }

  private boolean isOver(Handover handover) {
    return now >= handover.givesUpAt
        || handover.object.body.own != handover.object
        || (handover.arriving ? handover.deafTo.isEmpty() : handover.deafTo.containsAll(open));
  }
}
