package io.pims.engine;

import io.pims.link.RecordType;
import io.pims.link.Report;
import io.pims.predict.Timing;
import java.util.List;

/** Writes the admin channel: what every peer hears, however far away its objects are. */
final class Discovery {
  private final Timing timing;
  private final Slots<Own> own;
  private final Counters counters;
  private final Batch admin;
  private final Report report = new Report();

  /** The peers that are numbering this tick's messages. */
  private final List<Peer> open;

  private int cursor;
  private double refreshesOwed;

  Discovery(Parts parts, Batch admin, List<Peer> open) {
    timing = parts.timing();
    own = parts.owners().own();
    counters = parts.counters();
    this.admin = admin;
    this.open = open;
  }

  void retire(Own object) {
    if (!open.isEmpty()) {
      RecordType type = object.body.fate == null ? RecordType.RELEASE : RecordType.REMOVE;
      admin.records().signal(type, object.handle);
      open.forEach(peer -> peer.outbound.unsubscribe(object.handle));
      count();
    }
  }

  void describe(Own object, double now) {
    if (!open.isEmpty()) {
      object.describeTo(admin.records(), report, now);
      if (object.claims) {
        admin.sameMessage().signal(RecordType.CLAIM, object.handle);
      }
      open.forEach(peer -> peer.outbound.subscribe(object, report.fix));
      count();
    }
    object.claims = false;
  }

  /** Refreshes the share of the objects that makes each come round once in {@code ta}. */
  void refreshSome(double elapsed, double now) {
    refreshesOwed += own.end() * Math.min(1, elapsed / timing.ta());
    for (; refreshesOwed >= 1; refreshesOwed--) {
      cursor = (cursor + 1) % own.end();
      Own object = own.get(cursor);
      if (object != null && !open.isEmpty()) {
        refresh(object, now);
      }
    }
  }

  /** A still object goes live everywhere: it sends no moves, and nobody has to plan for it. */
  private void refresh(Own object, double now) {
    boolean still = object.cadence().isStill(now);
    report.fix.of(object, now);
    report.state = null;
    report.heading = null;
    for (int i = 0; i < open.size(); i++) {
      Subscription subscription = open.get(i).outbound.subscription(object.handle);
      if (subscription != null) {
        open.get(i).predictor.fit(subscription.promise, report.fix);
      }
    }
    for (int i = 0; i < open.size(); i++) {
      Subscription subscription = open.get(i).outbound.subscription(object.handle);
      if (subscription != null) {
        open.get(i).predictor.broadcast(subscription.promise, report.fix, still);
        if (still) {
          subscription.catchUp(report);
        }
      }
    }
    admin.records().position(still ? RecordType.LIVE : RecordType.REFRESH, object.handle, report);
    count();
  }

  private void count() {
    counters.add(EngineCounter.ADMIN_APUM_RECORDS, open.size());
  }
}
