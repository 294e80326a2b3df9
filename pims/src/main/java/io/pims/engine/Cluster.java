package io.pims.engine;

import io.pims.link.MalformedMessageException;
import io.pims.link.Message;
import io.pims.link.RecordType;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/** This engine's links to the others: who they are, and the order in which a tick tells them. */
final class Cluster {
  private static final double HEARTBEAT_SECONDS = 0.25;

  /** A longer step means that this server was paused, which says nothing about its peers. */
  private static final double LONGEST_STEP_SECONDS = 1;

  private final long self;
  private final Parts parts;
  private final Post post;
  private final Batch admin;
  private final Discovery discovery;
  private final Long2ObjectMap<Peer> byId = new Long2ObjectOpenHashMap<>();
  private final List<Peer> peers = new ArrayList<>();
  private final List<Peer> open = new ArrayList<>();
  private final List<Own> changed = new ArrayList<>();
  private long terms;
  private double heartbeatAt = -HEARTBEAT_SECONDS;
  private long syncRequested;
  private long syncedUpTo;

  Cluster(long self, Parts parts, ChannelOutput channel) {
    this.self = self;
    this.parts = parts;
    post = new Post(self, channel);
    admin = new Batch(records -> post.toAll(peers, records));
    discovery = new Discovery(parts, admin, open);
  }

  int peersUp() {
    int up = 0;
    for (int i = 0; i < peers.size(); i++) {
      up += peers.get(i).isUp() ? 1 : 0;
    }
    return up;
  }

  boolean isUp(long id) {
    Peer peer = byId.get(id);
    return peer != null && peer.isUp();
  }

  boolean isStreamed(Own object) {
    for (int i = 0; i < open.size(); i++) {
      Subscription subscription = open.get(i).outbound.subscription(object.handle);
      if (subscription != null && subscription.promise.isLive()) {
        return true;
      }
    }
    return false;
  }

  List<Outlook> outlooks(Own object) {
    List<Outlook> outlooks = new ArrayList<>();
    for (Peer peer : open) {
      Subscription subscription = peer.outbound.subscription(object.handle);
      if (subscription != null) {
        double aubv = peer.predictor.aubvNow(subscription.promise);
        Outlook.Tier quiet =
            Double.isFinite(aubv) ? Outlook.Tier.COLLISION_WINDOW : Outlook.Tier.DISCOVERY;
        outlooks.add(
            new Outlook(
                peer.id, subscription.promise.isLive() ? Outlook.Tier.INTERACTION : quiet, aubv));
      }
    }
    return outlooks;
  }

  long requestSync() {
    return ++syncRequested;
  }

  long syncedUpTo() {
    return syncedUpTo;
  }

  void receive(byte[] bytes, double now) {
    Message message;
    try {
      message = Message.parse(bytes, self);
    } catch (MalformedMessageException e) {
      parts.counters().add(EngineCounter.MALFORMED_MESSAGES, 1);
      return;
    }
    if (message.from() == self) {
      return;
    }
    Peer peer = byId.get(message.from());
    if (peer == null) {
      peer = new Peer(message.from(), parts, post, () -> ++terms);
      byId.put(peer.id, peer);
      peers.add(peer);
    }
    peer.receive(message, now);
  }

  /** The start of a tick: notices gaps and lost peers. */
  void advance(double now) {
    double elapsed = Math.min(now - post.now, LONGEST_STEP_SECONDS);
    post.now = now;
    post.urgent = false;
    open.clear();
    for (int i = peers.size() - 1; i >= 0; i--) {
      Peer peer = peers.get(i);
      peer.advance(now, elapsed);
      if (peer.isLost()) {
        peer.drop();
        peers.remove(i);
        byId.remove(peer.id);
      } else if (peer.isOpen()) {
        open.add(peer);
        post.urgent |= peer.hasSyncToSend(syncRequested);
      }
    }
    parts.handovers().advance(open, now);
  }

  /**
   * The end of a tick. Each step is sent before the next is written, as they build on each other.
   *
   * @param whole false for a tick that runs early, in the middle of the caller's changes, and so
   *     can't vouch for a sync
   */
  void send(double now, boolean whole) {
    announce(now);
    for (int i = 0; i < open.size(); i++) {
      Peer peer = open.get(i);
      peer.write(changed, now);
      if (whole) {
        peer.writeSyncs(syncRequested);
      }
      peer.flush();
    }
    parts.handovers().sendCuts(admin);
    for (int i = 0; i < changed.size(); i++) {
      changed.get(i).unsent = 0;
      changed.get(i).deeds = null;
    }
    if (whole) {
      noteSyncs();
      beatIfDue(now);
    }
  }

  void sayGoodbye() {
    admin.records().signal(RecordType.GOODBYE, 0);
    admin.send();
  }

  private void noteSyncs() {
    long synced = syncRequested;
    for (int i = 0; i < peers.size(); i++) {
      synced = Math.min(synced, peers.get(i).syncedUpTo());
    }
    syncedUpTo = Math.max(syncedUpTo, synced);
  }

  private void beatIfDue(double now) {
    if (now - heartbeatAt >= HEARTBEAT_SECONDS) {
      post.urgent = false;
      discovery.refreshSome(now - heartbeatAt, now);
      admin.send();
      peers.forEach(Peer::probeIfNeeded);
      heartbeatAt = now;
    }
  }

  /** Tells all peers of removed, new and reshaped objects, and lists the changed ones. */
  private void announce(double now) {
    List<Own> retired = parts.owners().retired();
    for (int i = 0; i < retired.size(); i++) {
      discovery.retire(retired.get(i));
    }
    parts.owners().endTick();
    changed.clear();
    List<Own> unsent = parts.bodies().unsent();
    for (int i = 0; i < unsent.size(); i++) {
      Own own = unsent.get(i);
      if (own.body.own != own) {
        continue;
      }
      if ((own.unsent & Body.SHAPE) != 0) {
        discovery.describe(own, now);
      } else if (own.unsent != Body.DEEDS) {
        own.cadence().published(now, (own.unsent & Body.POSITION) != 0);
      }
      changed.add(own);
    }
    unsent.clear();
    admin.sendIfAny();
  }
}
