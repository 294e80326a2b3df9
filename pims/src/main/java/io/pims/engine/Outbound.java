package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.link.Event;
import io.pims.link.RecordType;
import io.pims.link.Report;
import io.pims.predict.Fix;
import io.pims.predict.Predictor;
import io.pims.predict.Promise;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes this server's local channel for one peer: a subscription per object, batched per tick. */
final class Outbound {
  /** Spreads a large snapshot out, so that it neither stalls a tick nor floods the channel. */
  private static final int SNAPSHOT_OBJECTS_PER_TICK = 2048;

  private static final int SNAPSHOT_DONE = -1;

  /** For the tick of a cut: the peer still listens for an object that prediction has forgotten. */
  boolean sendsEveryEvent;

  private final Slots<Own> own;
  private final Predictor predictor;
  private final Counters counters;
  private final LocalBatch local;
  private final Report report = new Report();
  private final List<@Nullable Subscription> byHandle = new ArrayList<>();
  private final double[] lo = new double[3];
  private final double[] hi = new double[3];
  private int snapshotCursor;

  Outbound(Slots<Own> own, Predictor predictor, Counters counters, LocalBatch local) {
    this.own = own;
    this.predictor = predictor;
    this.counters = counters;
    this.local = local;
  }

  boolean hasSentSnapshot() {
    return snapshotCursor == SNAPSHOT_DONE;
  }

  /** The peer knows nothing: begin a snapshot. */
  void restart() {
    for (int handle = 0; handle < byHandle.size(); handle++) {
      unsubscribe(handle);
    }
    snapshotCursor = 0;
  }

  /** Notes that the peer is being sent an object's description. */
  void subscribe(Own object, Fix fix) {
    unsubscribe(object.handle);
    while (byHandle.size() <= object.handle) {
      byHandle.add(null);
    }
    Promise promise = predictor.promise(object, object.handle, fix);
    byHandle.set(object.handle, new Subscription(object, promise));
  }

  void unsubscribe(int handle) {
    Subscription subscription = subscription(handle);
    if (subscription != null) {
      predictor.forget(subscription.promise);
      byHandle.set(handle, null);
    }
  }

  @Nullable Subscription subscription(int handle) {
    return handle < byHandle.size() ? byHandle.get(handle) : null;
  }

  void tick(List<Own> changed, List<Pass> passes, double now) {
    for (int i = 0; i < changed.size(); i++) {
      Subscription subscription = subscription(changed.get(i).handle);
      if (subscription != null) {
        reportChange(subscription);
      }
    }
    for (Promise due = predictor.nextDue(); due != null; due = predictor.nextDue()) {
      report(requireNonNull(subscription(due.handle())), false);
    }
    for (int i = 0; i < passes.size(); i++) {
      reportPass(passes.get(i));
    }
    if (!hasSentSnapshot()) {
      continueSnapshot(now);
    }
  }

  private void reportChange(Subscription subscription) {
    Own object = subscription.own;
    Deeds deeds = object.deeds;
    boolean sendPath = deeds != null && deeds.hasPath() && mayPass(object, deeds);
    List<Event> events = deeds == null ? List.of() : audible(object, deeds);
    boolean needed = sendPath || !events.isEmpty();
    boolean justDescribed = (object.unsent & Body.SHAPE) != 0;
    boolean news = !justDescribed && object.unsent != Body.DEEDS;
    if ((news && predictor.mustReportMove(subscription.promise))
        || (needed && !subscription.promise.isLive())) {
      report(subscription, needed);
    }
    if (deeds != null && sendPath) {
      local.samePum().path(object.handle, deeds.pathNumber, deeds.path);
    }
    for (int i = 0; i < events.size(); i++) {
      local.pums().event(object.handle, events.get(i));
    }
    counters.add(EngineCounter.PUM_RECORDS, events.size());
  }

  private boolean mayPass(Own object, Deeds deeds) {
    deeds.bound(lo, hi);
    return predictor.mayPass(object.profile(), lo, hi);
  }

  private List<Event> audible(Own object, Deeds deeds) {
    return deeds.events.stream()
        .filter(event -> sendsEveryEvent || predictor.mayHear(object, event.kind()))
        .toList();
  }

  /** The enter that the peer makes of it must carry the passed object's latest. */
  private void reportPass(Pass pass) {
    Subscription subscription = subscription(pass.passed().handle);
    if (subscription != null && subscription.own == pass.passed()) {
      if (!subscription.promise.isLive()) {
        report(subscription, true);
      }
      local.pums().pass(pass.passed().handle, pass.sweptId(), pass.path(), pass.times());
    }
  }

  private void report(Subscription subscription, boolean needed) {
    predictor.report(subscription.promise, report.fix, needed);
    counters.add(EngineCounter.BROKEN_PROMISES, report.fix.surprise ? 1 : 0);
    report.state = null;
    report.heading = null;
    if (subscription.promise.isLive()) {
      subscription.catchUp(report);
      local.pums().position(RecordType.LIVE, subscription.own.handle, report);
      counters.add(EngineCounter.PUM_RECORDS, 1);
    } else {
      local.apums().position(RecordType.DORMANT, subscription.own.handle, report);
      counters.add(EngineCounter.LOCAL_APUM_RECORDS, 1);
    }
  }

  private void continueSnapshot(double now) {
    counters.add(EngineCounter.SNAPSHOTS, snapshotCursor == 0 ? 1 : 0);
    int end = Math.min(own.end(), snapshotCursor + SNAPSHOT_OBJECTS_PER_TICK);
    for (; snapshotCursor < end; snapshotCursor++) {
      Own object = own.get(snapshotCursor);
      if (object != null && subscription(object.handle) == null) {
        object.describeTo(local.apums(), report, now);
        subscribe(object, report.fix);
        counters.add(EngineCounter.LOCAL_APUM_RECORDS, 1);
      }
    }
    if (snapshotCursor == own.end()) {
      local.apums().signal(RecordType.SNAPSHOT_END, 0);
      snapshotCursor = SNAPSHOT_DONE;
    }
  }
}
