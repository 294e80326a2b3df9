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
  private final List<Own> moved = new ArrayList<>();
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
  }

  /**
   * The end of a tick. Each step is sent before the next is written, as they build on each other.
   */
  void send(List<Body> changed, double now) {
    announce(changed, now);
    long synced = syncRequested;
    for (int i = 0; i < open.size(); i++) {
      open.get(i).send(moved, syncRequested, now);
    }
    for (int i = 0; i < peers.size(); i++) {
      synced = Math.min(synced, peers.get(i).syncedUpTo());
    }
    syncedUpTo = Math.max(syncedUpTo, synced);
    if (now - heartbeatAt >= HEARTBEAT_SECONDS) {
      post.urgent = false;
      discovery.refreshSome(now - heartbeatAt, now);
      admin.send();
      peers.forEach(Peer::probeIfNeeded);
      heartbeatAt = now;
    }
  }

  void sayGoodbye() {
    admin.records().signal(RecordType.GOODBYE, 0);
    admin.send();
  }

  /** Tells all peers of removed, new and changed objects, and lists the ones that only moved. */
  private void announce(List<Body> changed, double now) {
    List<Own> retired = parts.owners().retired();
    for (int i = 0; i < retired.size(); i++) {
      discovery.retire(retired.get(i));
    }
    parts.owners().endTick();
    moved.clear();
    for (int i = 0; i < changed.size(); i++) {
      Own own = changed.get(i).own;
      if (own == null) {
        continue;
      }
      if (own.undescribed) {
        own.undescribed = false;
        discovery.describe(own, now);
      } else {
        own.cadence().published(now, (own.body.changes & Body.POSITION) != 0);
        moved.add(own);
      }
    }
    admin.sendIfAny();
  }
}
