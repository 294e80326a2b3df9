package io.pims.replication;

import static java.util.Objects.requireNonNull;

import io.pims.link.EventRecord;
import io.pims.link.PositionReport;
import io.pims.link.RecordType;
import io.pims.model.Vector;
import io.pims.predict.PositionSample;
import io.pims.predict.Predictor;
import io.pims.predict.Promise;
import io.pims.store.Action;
import io.pims.store.ObjectSample;
import io.pims.store.Pass;
import io.pims.store.Statistics;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Writes this server's local channel for one peer: a subscription per object, batched per tick. */
final class PeerFeed {
  /** Spreads a large snapshot out, so that it neither stalls a tick nor floods the channel. */
  private static final int SNAPSHOT_OBJECTS_PER_TICK = 2048;

  private static final int SNAPSHOT_DONE = -1;

  final RecordBatch batch;
  final Predictor predictor;
  private final ByHandle<LocalObject> objects;
  private final Statistics statistics;
  private final ByHandle<PeerSubscription> subscriptions = new ByHandle<>();
  private final PositionReport report = new PositionReport();
  private final double[] lo = new double[3];
  private final double[] hi = new double[3];
  private int snapshotCursor;

  PeerFeed(
      ByHandle<LocalObject> objects,
      Predictor predictor,
      Statistics statistics,
      RecordBatch batch) {
    this.objects = objects;
    this.predictor = predictor;
    this.statistics = statistics;
    this.batch = batch;
  }

  boolean hasSentSnapshot() {
    return snapshotCursor == SNAPSHOT_DONE;
  }

  /** The peer knows nothing: begin a snapshot. */
  void restart() {
    for (int handle = 0; handle < subscriptions.end(); handle++) {
      unsubscribe(handle);
    }
    snapshotCursor = 0;
  }

  /** Notes that the peer is being sent an object's description. */
  void subscribe(LocalObject object, PositionSample sample) {
    unsubscribe(object.handle);
    Promise promise = predictor.promise(object, object.handle, sample);
    subscriptions.set(object.handle, new PeerSubscription(object, promise));
  }

  void unsubscribe(int handle) {
    PeerSubscription subscription = subscriptions.get(handle);
    if (subscription != null) {
      predictor.forget(subscription.promise);
      subscriptions.set(handle, null);
    }
  }

  @Nullable PeerSubscription subscription(int handle) {
    return subscriptions.get(handle);
  }

  /** Sends a swept move if it may have passed one of the peer's objects. */
  void forward(Action.SweptMove move) {
    ObjectSample end = move.end();
    Vector start = move.start();
    span(0, start.x(), end.x());
    span(1, start.y(), end.y());
    span(2, start.z(), end.z());
    if (predictor.mayPass(end.profile(), lo, hi) && bringUpToDate(end.handle())) {
      DoubleArrayList corners =
          DoubleArrayList.of(start.x(), start.y(), start.z(), end.x(), end.y(), end.z());
      batch.pumInSameMessage().path(end.handle(), move.number(), corners);
    }
  }

  /** Sends an event if one of the peer's objects may be in range, or if {@code always}. */
  void forward(LocalObject sender, EventRecord event, boolean always) {
    if ((always || predictor.mayHear(sender, event.kind())) && bringUpToDate(sender.handle)) {
      batch.pums().event(sender.handle, event);
      statistics.pumRecords++;
    }
  }

  /** The enter that the peer makes of a pass must carry the passed object's latest. */
  void forward(Pass pass) {
    if (bringUpToDate(pass.passed())) {
      batch.pums().pass(pass.passed(), pass.sweptId(), pass.moveNumber(), 1);
    }
  }

  /** Reports the changes that the peer needs, and the objects whose time has run out. */
  void reportChanges(IntArrayList changed, double now) {
    for (int i = 0; i < changed.size(); i++) {
      PeerSubscription subscription = subscriptions.get(changed.getInt(i));
      if (subscription != null
          && predictor.mustReportMove(subscription.promise)
          && !subscription.isUpToDate()) {
        report(subscription, false);
      }
    }
    for (Promise due = predictor.nextDue(); due != null; due = predictor.nextDue()) {
      report(requireNonNull(subscriptions.get(due.handle())), false);
    }
    if (!hasSentSnapshot()) {
      continueSnapshot(now);
    }
  }

  /** Sends the latest of an object. Returns false for one that the snapshot has yet to reach. */
  boolean bringUpToDate(int handle) {
    PeerSubscription subscription = subscriptions.get(handle);
    if (subscription != null && !subscription.isUpToDate()) {
      report(subscription, true);
    }
    return subscription != null;
  }

  private void report(PeerSubscription subscription, boolean needed) {
    predictor.report(subscription.promise, report.sample, needed);
    statistics.brokenPromises += report.sample.surprise ? 1 : 0;
    report.state = null;
    report.heading = null;
    if (subscription.promise.isLive()) {
      subscription.catchUp(report);
      batch.pums().position(RecordType.LIVE, subscription.object.handle, report);
      statistics.pumRecords++;
    } else {
      batch.records().position(RecordType.DORMANT, subscription.object.handle, report);
      statistics.localApumRecords++;
    }
  }

  private void continueSnapshot(double now) {
    statistics.snapshots += snapshotCursor == 0 ? 1 : 0;
    for (int sent = 0;
        sent < SNAPSHOT_OBJECTS_PER_TICK && snapshotCursor < objects.end();
        snapshotCursor++) {
      LocalObject object = objects.get(snapshotCursor);
      if (object != null && subscriptions.get(object.handle) == null) {
        object.describeTo(batch.records(), report, now);
        subscribe(object, report.sample);
        statistics.localApumRecords++;
        sent++;
      }
    }
    if (snapshotCursor == objects.end()) {
      batch.records().signal(RecordType.SNAPSHOT_END, 0);
      snapshotCursor = SNAPSHOT_DONE;
    }
  }

  private void span(int axis, double a, double b) {
    lo[axis] = Math.min(a, b);
    hi[axis] = Math.max(a, b);
  }
}
