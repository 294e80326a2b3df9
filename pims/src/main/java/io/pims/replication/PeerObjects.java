package io.pims.replication;

import io.pims.link.Description;
import io.pims.link.EventRecord;
import io.pims.link.PositionReport;
import io.pims.link.RecordType;
import io.pims.model.Vector;
import io.pims.predict.Forecast;
import io.pims.predict.Predictor;
import io.pims.store.Action;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies to the store what one peer says of its objects. */
final class PeerObjects {
  private static final int NONE = ObjectStore.NONE;

  final long server;

  /** Whether another server has taken one of the peer's objects since the last tick. */
  boolean hasLostAnObject;

  private final ObjectStore store;
  private final Replicas replicas;
  private final ClaimArbiter arbiter;
  private final AdminFeed admin;
  private final Predictor predictor;

  // By the peer's handles.
  private final Int2ObjectMap<Replica> confirmed = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<Claim> held = new Int2ObjectOpenHashMap<>();

  /** Known from an earlier session of the link, and not yet described in this one. */
  private final Set<Replica> unconfirmed = new LinkedHashSet<>();

  PeerObjects(
      long server,
      ObjectStore store,
      Replicas replicas,
      ClaimArbiter arbiter,
      AdminFeed admin,
      Predictor predictor) {
    this.server = server;
    this.store = store;
    this.replicas = replicas;
    this.arbiter = arbiter;
    this.admin = admin;
    this.predictor = predictor;
  }

  void describe(int peerHandle, Description description, PositionReport report) {
    Replica displaced = replicaNow(peerHandle);
    if (displaced != null && !store.id(displaced.handle).equals(description.id())) {
      remove(displaced, LeaveCause.REMOVED);
    }
    Claim claim = new Claim(this, peerHandle, description);
    claim.report.take(report);
    if (arbiter.holdsBack(claim)) {
      held.put(peerHandle, claim);
    } else {
      accept(claim);
    }
  }

  /**
   * The object just described was another server's. A held claim is marked when it goes through.
   */
  void markHandover(int peerHandle) {
    Replica replica = confirmed.get(peerHandle);
    if (replica != null) {
      admin.planMarker(store.id(replica.handle), store.epoch(replica.handle));
    }
  }

  void heardMarker(String id, long epoch) {
    arbiter.heardMarker(server, id, epoch);
  }

  void heardRequest(String id, long epoch) {
    arbiter.heardRequest(server, id, epoch);
  }

  boolean holds(Claim claim) {
    return claim.equals(held.get(claim.peerHandle));
  }

  void letThrough(Claim claim) {
    if (held.remove(claim.peerHandle, claim)) {
      accept(claim);
      markHandover(claim.peerHandle);
    }
  }

  /** An unknown handle is an object that the snapshot hasn't reached, or whose claim lost. */
  void position(RecordType type, int peerHandle, PositionReport report) {
    Replica replica = confirmed.get(peerHandle);
    if (replica != null) {
      boolean live =
          type == RecordType.LIVE || (type == RecordType.REFRESH && replica.forecast.isLive());
      predictor.heard(replica.forecast, report.sample, live);
      store.setExact(replica.handle, live);
      apply(replica.handle, report);
    } else if (held.containsKey(peerHandle)) {
      held.get(peerHandle).report.take(report);
    }
  }

  /** The path by which an object came to the position that was just reported. */
  void path(int peerHandle, long number, DoubleArrayList corners) {
    Replica replica = replicaNow(peerHandle);
    for (int at = 0; replica != null && at + 3 < corners.size(); at += 3) {
      double[] xyz = corners.elements();
      ObjectSample latest = store.sample(replica.handle);
      ObjectSample end =
          at + 6 == corners.size() ? latest : latest.movedTo(xyz[at + 3], xyz[at + 4], xyz[at + 5]);
      Vector start = new Vector(xyz[at], xyz[at + 1], xyz[at + 2]);
      store.log().add(new Action.SweptMove(server, number, start, end));
    }
  }

  void event(int peerHandle, EventRecord event) {
    Replica replica = replicaNow(peerHandle);
    if (replica != null) {
      replica.events = event.number();
      ObjectSample sender = store.sample(replica.handle);
      store
          .log()
          .add(new Action.Broadcast(server, sender, event.kind(), event.data(), event.reliable()));
    }
  }

  /** The peer has decided that a local swept object passed one of the peer's. */
  void pass(int peerHandle, String sweptId, long moveNumber, int times) {
    Replica passed = confirmed.get(peerHandle);
    int swept = store.find(sweptId);
    if (passed != null && swept != NONE) {
      store.log().add(new Action.ReportedPass(swept, passed.handle, moveNumber, times));
    }
  }

  void remove(int peerHandle, LeaveCause cause) {
    Replica replica = replicaNow(peerHandle);
    if (replica != null) {
      remove(replica, cause);
    }
  }

  /** The session broke. Objects stay in view while the next snapshot says which still exist. */
  void doubtAll() {
    for (Replica replica : confirmed.values()) {
      store.setExact(replica.handle, false);
      unconfirmed.add(replica);
    }
    confirmed.clear();
    held.clear();
  }

  void removeUnconfirmed(LeaveCause cause) {
    List.copyOf(unconfirmed).forEach(replica -> remove(replica, cause));
  }

  void release(Replica replica, long claimant) {
    if (!unconfirmed.remove(replica)) {
      confirmed.remove(replica.peerHandle);
    }
    predictor.forget(replica.forecast);
    hasLostAnObject |= claimant != server;
  }

  private void remove(Replica replica, LeaveCause cause) {
    replicas.release(replica.handle, server);
    store.remove(replica.handle, cause);
  }

  private void accept(Claim claim) {
    Description description = claim.description();
    int knownHandle = store.find(description.id());
    Replica known = knownHandle == NONE ? null : replicas.get(knownHandle);
    if (known != null && unconfirmed.contains(known) && known.events != description.events()) {
      // Events may have gone with the broken session, and a leave is how a client learns that.
      remove(known, LeaveCause.LOST);
    }
    int handle = arbiter.grant(claim);
    if (handle != NONE) {
      Forecast forecast = predictor.follow(description.profile(), claim.report.sample);
      Replica replica = new Replica(this, handle, claim.peerHandle, forecast);
      replica.events = description.events();
      replicas.add(replica);
      confirmed.put(claim.peerHandle, replica);
      apply(handle, claim.report);
    }
  }

  /** For a record that can't wait: a held claim is let through first. */
  private @Nullable Replica replicaNow(int peerHandle) {
    if (held.containsKey(peerHandle)) {
      letThrough(held.get(peerHandle));
    }
    return confirmed.get(peerHandle);
  }

  private void apply(int handle, PositionReport report) {
    store.move(handle, report.sample.x, report.sample.y, report.sample.z);
    if (report.state != null) {
      store.setState(handle, report.state);
    }
    if (report.heading != null) {
      store.setHeading(handle, report.heading);
    }
  }
}
