package io.pims.replication;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Which peer owns each remote object in the store. */
public final class Replicas {
  private final ByHandle<Replica> byHandle = new ByHandle<>();

  public boolean isRemote(int handle) {
    return byHandle.get(handle) != null;
  }

  /** The engine that owns a remote object. */
  public long server(int handle) {
    return requireNonNull(byHandle.get(handle)).owner.server;
  }

  /** Unties an object from its peer, if it has one, as that server has now claimed it. */
  public void release(int handle, long claimant) {
    Replica replica = byHandle.get(handle);
    if (replica != null) {
      byHandle.set(handle, null);
      replica.owner.release(replica, claimant);
    }
  }

  @Nullable Replica get(int handle) {
    return byHandle.get(handle);
  }

  void add(Replica replica) {
    byHandle.set(replica.handle, replica);
  }
}
