package io.pims.replication;

import static java.util.Objects.requireNonNull;

import io.pims.link.Lane;
import io.pims.link.LinkMessage;
import io.pims.link.MalformedMessageException;
import io.pims.link.RecordType;
import io.pims.link.RecordWriter;
import io.pims.link.Stamp;
import io.pims.predict.PeerClock;
import io.pims.predict.Predictor;
import io.pims.predict.Timing;
import io.pims.store.ObjectStore;
import io.pims.store.Pass;
import io.pims.store.Statistics;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.LongFunction;

/** An engine's links to the others: who they are, and the order in which a tick tells them. */
public final class Replication {
  private static final double HEARTBEAT_SECONDS = 0.25;

  /** A longer step means that this server was paused, which says nothing about its peers. */
  private static final double LONGEST_STEP_SECONDS = 1;

  private final long self;
  private final Timing timing;
  private final LaneOutput output;
  private final Statistics statistics;
  private final ByHandle<LocalObject> objects = new ByHandle<>();
  private final AdminFeed admin;
  private final ChangeSender sender;
  private final LongFunction<PeerLink> linkMaker;
  private final Map<Long, PeerLink> links = new LinkedHashMap<>();

  // The links that are numbering this tick's messages.
  private final List<PeerLink> open = new ArrayList<>();
  private final List<PeerFeed> openFeeds = new ArrayList<>();
  private final LongArrayList openServers = new LongArrayList();

  private double now;

  /** Whether a sync waits for what this tick sends. */
  private boolean urgent;

  private long terms;
  private double heartbeatAt = -HEARTBEAT_SECONDS;
  private long syncRequested;
  private long syncedUpTo;

  /** Who an engine is, and how it reaches and predicts its peers. */
  public record Settings(
      long self,
      Timing timing,
      LaneOutput output,
      BiFunction<Timing, PeerClock, Predictor> predictors) {}

  public Replication(
      Settings settings,
      ObjectStore store,
      Replicas replicas,
      ClaimArbiter arbiter,
      Statistics statistics) {
    self = settings.self();
    timing = settings.timing();
    output = settings.output();
    this.statistics = statistics;
    admin =
        new AdminFeed(objects, openFeeds, statistics, new RecordBatch(Lane.ADMIN, this::sendToAll));
    sender = new ChangeSender(self, timing, store, objects, admin);
    linkMaker =
        server -> {
          PeerClock clock = new PeerClock();
          Predictor predictor = settings.predictors().apply(timing, clock);
          var batch = new RecordBatch(Lane.APUM, (lane, records) -> sendTo(server, lane, records));
          return new PeerLink(
              new PeerObjects(server, store, replicas, arbiter, admin, predictor),
              new PeerFeed(objects, predictor, statistics, batch),
              clock,
              statistics,
              () -> ++terms);
        };
  }

  /** How many other engines are reachable both ways. */
  public int peersUp() {
    int up = 0;
    for (PeerLink link : links.values()) {
      up += link.isUp() ? 1 : 0;
    }
    return up;
  }

  public boolean isUp(long server) {
    PeerLink link = links.get(server);
    return link != null && link.isUp();
  }

  /** Whether that peer is up, and has {@linkplain #announceRetirement said} that it will stop. */
  public boolean isRetiring(long server) {
    PeerLink link = links.get(server);
    return link != null && link.isUp() && link.isRetiring;
  }

  public void announceRetirement() {
    admin.batch.records().signal(RecordType.RETIRING, 0);
  }

  /** The peers whose links were open at the start of this tick. */
  public LongList openServers() {
    return openServers;
  }

  /** Whether some peer is sent every move of a local object. Needs no search. */
  public boolean isStreamed(int handle) {
    for (PeerFeed feed : openFeeds) {
      PeerSubscription subscription = feed.subscription(handle);
      if (subscription != null && subscription.promise.isLive()) {
        return true;
      }
    }
    return false;
  }

  /** Asking changes nothing that is sent. */
  public List<PeerOutlook> outlooks(int handle) {
    List<PeerOutlook> outlooks = new ArrayList<>();
    for (PeerLink link : open) {
      PeerSubscription subscription = link.feed.subscription(handle);
      if (subscription != null) {
        double aubv = link.feed.predictor.aubvNow(subscription.promise);
        outlooks.add(new PeerOutlook(link.objects.server, subscription.promise.isLive(), aubv));
      }
    }
    return outlooks;
  }

  /**
   * Starts a sync. When {@link #syncedUpTo} reaches the result, the views hold everything that this
   * engine and every reachable one had been given before this call.
   */
  public long requestSync() {
    return ++syncRequested;
  }

  /**
   * Asks whichever peer owns the object to offer it, and to send the latest of it. That is in the
   * store by the end of a sync that starts after this call, if the owner can be reached.
   */
  public void request(String id, long epoch) {
    admin.batch.records().naming(RecordType.REQUEST, id, epoch);
  }

  public long syncedUpTo() {
    return syncedUpTo;
  }

  /** Applies a peer's message to the store. One that can't be read is counted and dropped. */
  public void receive(byte[] bytes, double time) {
    try {
      LinkMessage message = LinkMessage.parse(bytes, self);
      if (message.from() != self) {
        links.computeIfAbsent(message.from(), linkMaker::apply).receive(message, time);
      }
    } catch (MalformedMessageException e) {
      statistics.malformedMessages++;
    }
  }

  /** Notices gaps and lost peers, at the start of a tick. */
  public void checkLinks(double time) {
    double elapsed = Math.min(time - now, LONGEST_STEP_SECONDS);
    now = time;
    urgent = false;
    open.clear();
    openFeeds.clear();
    openServers.clear();
    for (Iterator<PeerLink> all = links.values().iterator(); all.hasNext(); ) {
      PeerLink link = all.next();
      link.advance(now, elapsed);
      if (link.isLost()) {
        link.drop();
        all.remove();
      } else if (link.isOpen()) {
        open.add(link);
        openFeeds.add(link.feed);
        openServers.add(link.objects.server);
        urgent |= link.hasSyncToSend(syncRequested);
      }
    }
  }

  /** The replicate phase. */
  public void replicate(List<Pass> passes) {
    sender.send(open, passes, now);
    for (PeerLink link : open) {
      link.writeSyncs(syncRequested);
      link.feed.batch.sendIfAny();
    }
    admin.sendMarkers();
    long synced = syncRequested;
    for (PeerLink link : links.values()) {
      synced = Math.min(synced, link.syncedUpTo());
    }
    syncedUpTo = Math.max(syncedUpTo, synced);
    beatIfDue();
  }

  /** Tells the peers that this engine is stopping, so that they needn't wait to notice. */
  public void sayGoodbye() {
    admin.batch.records().signal(RecordType.GOODBYE, 0);
    admin.batch.send();
  }

  private void beatIfDue() {
    if (now - heartbeatAt >= HEARTBEAT_SECONDS) {
      urgent = false;
      admin.refreshSome((now - heartbeatAt) / timing.ta(), now);
      admin.batch.send();
      links.values().forEach(PeerLink::probeIfNeeded);
      heartbeatAt = now;
    }
  }

  private void sendToAll(Lane lane, RecordWriter records) {
    List<Stamp> stamps = links.values().stream().map(link -> link.stamp(now)).toList();
    output.send(lane, self, LinkMessage.seal(lane, self, now, urgent, stamps, records));
  }

  /** Local records may refer to objects that the waiting admin records describe. */
  private void sendTo(long server, Lane lane, RecordWriter records) {
    admin.batch.sendIfAny();
    List<Stamp> stamp = List.of(requireNonNull(links.get(server)).stamp(now));
    output.send(lane, server, LinkMessage.seal(lane, self, now, urgent, stamp, records));
  }
}
