package io.pims.replication;

import io.pims.link.PositionReport;
import io.pims.link.RecordType;
import io.pims.store.Statistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the admin channel: what every peer hears, however far away its objects are. */
final class AdminFeed {
  final RecordBatch batch;
  private final ByHandle<LocalObject> objects;
  private final List<PeerFeed> feeds;
  private final Statistics statistics;
  private final PositionReport report = new PositionReport();

  /** The handover markers to send, as epochs by id. */
  private final Map<String, Long> markers = new LinkedHashMap<>();

  private int cursor;
  private double refreshesOwed;

  /** {@code feeds} are those of the links that are open, and change from tick to tick. */
  AdminFeed(
      ByHandle<LocalObject> objects,
      List<PeerFeed> feeds,
      Statistics statistics,
      RecordBatch batch) {
    this.objects = objects;
    this.feeds = feeds;
    this.statistics = statistics;
    this.batch = batch;
  }

  /** {@code claims} says that the object is taken from another server. */
  void describe(LocalObject object, boolean claims, double now) {
    if (feeds.isEmpty()) {
      return;
    }
    if (claims || object.describedAs != null) {
      sendLocalRecords();
    }
    object.describeTo(batch.records(), report, now);
    if (claims) {
      batch.sameMessage().signal(RecordType.CLAIM, object.handle);
    }
    feeds.forEach(feed -> feed.subscribe(object, report.sample));
    count();
  }

  /** The last move must arrive, although its object is about to be removed. */
  void reportLastMove(LocalObject object, double now) {
    if (!feeds.isEmpty()) {
      sendLocalRecords();
      batch.records().position(RecordType.LIVE, object.handle, object.reportAll(report, now));
      count();
    }
  }

  /** {@code how} is a removal, or a release to another owner. */
  void retire(LocalObject object, RecordType how) {
    if (!feeds.isEmpty()) {
      sendLocalRecords();
      batch.records().signal(how, object.handle);
      feeds.forEach(feed -> feed.unsubscribe(object.handle));
      count();
    }
  }

  /** This server now knows the object by its new owner, and will say so in this tick. */
  void planMarker(String id, long epoch) {
    markers.put(id, epoch);
  }

  /** Writes the marker of one object now, if one is planned. */
  void writeMarker(String id) {
    Long epoch = markers.remove(id);
    if (epoch != null) {
      batch.records().naming(RecordType.HANDOVER_MARKER, id, epoch);
    }
  }

  /** Call at the end of a tick: a marker follows all that was routed to the old owner. */
  void sendMarkers() {
    if (!markers.isEmpty()) {
      List.copyOf(markers.keySet()).forEach(this::writeMarker);
    }
    batch.sendIfAny();
  }

  /** Refreshes that share of the objects, so that each comes round once in {@code ta}. */
  void refreshSome(double share, double now) {
    refreshesOwed += objects.end() * Math.min(1, share);
    for (; refreshesOwed >= 1; refreshesOwed--) {
      cursor = (cursor + 1) % objects.end();
      LocalObject object = objects.get(cursor);
      if (object != null && !feeds.isEmpty()) {
        refresh(object, now);
      }
    }
  }

  /** A still object goes live everywhere: it sends no moves, and nobody has to plan for it. */
  private void refresh(LocalObject object, double now) {
    boolean still = object.cadence().isStill(now);
    report.sample.of(object, now);
    report.state = null;
    report.heading = null;
    for (PeerFeed feed : feeds) {
      PeerSubscription subscription = feed.subscription(object.handle);
      if (subscription != null) {
        feed.predictor.fit(subscription.promise, report.sample);
      }
    }
    for (PeerFeed feed : feeds) {
      PeerSubscription subscription = feed.subscription(object.handle);
      if (subscription != null) {
        feed.predictor.broadcast(subscription.promise, report.sample, still);
        if (still) {
          subscription.catchUp(report);
        }
      }
    }
    batch.records().position(still ? RecordType.LIVE : RecordType.REFRESH, object.handle, report);
    count();
  }

  /** The admin batch is sent ahead of the local ones, unless its next record must follow them. */
  private void sendLocalRecords() {
    feeds.forEach(feed -> feed.batch.sendIfAny());
  }

  private void count() {
    statistics.adminApumRecords += feeds.size();
  }
}
