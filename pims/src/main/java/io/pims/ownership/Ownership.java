package io.pims.ownership;

import io.pims.link.Description;
import io.pims.model.Profile;
import io.pims.model.Vector;
import io.pims.replication.Claim;
import io.pims.replication.ClaimArbiter;
import io.pims.replication.Replicas;
import io.pims.store.Action;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.IntUnaryOperator;

/** Keeps each id with one owner, a local client or a peer: the claim with the higher epoch wins. */
public final class Ownership implements ClaimArbiter {
  private static final int NONE = ObjectStore.NONE;

  private final long self;
  private final ObjectStore store;
  private final Replicas replicas;
  private final Handovers handovers;

  public Ownership(long self, ObjectStore store, Replicas replicas) {
    this.self = self;
    this.store = store;
    this.replicas = replicas;
    handovers = new Handovers(store);
  }

  /** Whether a claim to the id with that epoch would win. */
  public boolean wins(String id, long epoch) {
    int known = store.find(id);
    return known == NONE || epoch > store.epoch(known);
  }

  /**
   * Gives an object to a local client, whose claim must {@linkplain #wins win}.
   *
   * @param clientOf gives the client's number, once the object's handle is known
   */
  public int adopt(String id, long epoch, Profile profile, Vector at, IntUnaryOperator clientOf) {
    int known = store.find(id);
    boolean fromPeer = known != NONE && replicas.isRemote(known);
    long formerServer = fromPeer ? replicas.server(known) : self;
    int handle = takeFromOwner(id, profile, at, self);
    store.setOwner(handle, epoch, clientOf.applyAsInt(handle), fromPeer);
    if (fromPeer) {
      handovers.arrive(handle, formerServer);
    }
    return handle;
  }

  /** Prepares a local object to be claimed by another server. */
  public void offer(int handle) {
    handovers.offer(handle);
  }

  public void remove(int handle) {
    handovers.forget(handle);
    store.remove(handle, LeaveCause.REMOVED);
  }

  /** Lets through the claims whose handover is over, at the start of a tick. */
  public void completeHandovers(LongList openServers, double now) {
    handovers.advance(openServers, now);
  }

  @Override
  public boolean holdsBack(Claim claim) {
    return handovers.holdsBack(claim);
  }

  @Override
  public int grant(Claim claim) {
    Description description = claim.description();
    int known = store.find(description.id());
    boolean isOwnerAlready =
        known != NONE && replicas.isRemote(known) && replicas.server(known) == claim.server();
    if (!isOwnerAlready && !wins(description.id(), description.epoch())) {
      return NONE;
    }
    int handle =
        takeFromOwner(description.id(), description.profile(), claim.position(), claim.server());
    store.setOwner(handle, description.epoch(), NONE, false);
    return handle;
  }

  @Override
  public void heardRequest(long server, String id, long epoch) {
    int handle = store.find(id);
    if (handle != NONE && store.isLocal(handle) && wins(id, epoch)) {
      handovers.offer(handle);
      store.log().add(new Action.Request(handle, server));
    }
  }

  @Override
  public void heardMarker(long server, String id, long epoch) {
    handovers.heardMarker(server, id, epoch);
  }

  /** The handle stays, so that the object's observers see no leave. */
  private int takeFromOwner(String id, Profile profile, Vector at, long claimant) {
    int known = store.find(id);
    if (known == NONE) {
      return store.create(id, profile, at.x(), at.y(), at.z());
    }
    handovers.forget(known);
    replicas.release(known, claimant);
    store.setProfile(known, profile);
    return known;
  }
}
