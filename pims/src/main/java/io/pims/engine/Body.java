package io.pims.engine;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import org.jspecify.annotations.Nullable;

/**
 * An object as this engine knows it, its own or another server's. A live, read-only window: copy
 * what must outlast the next call to the engine.
 */
public final class Body {
  /** What it shows in place of the store: for good once it is removed, or during a late enter. */
  @Nullable ObjectSample pinned;

  /** Whether it is one of the caller's objects, as far as the caller has been told. */
  boolean isOwn;

  /** How many ticks the engine had run when it last made a swept move. */
  long sweptBeforeTick = -1;

  private final ObjectStore store;
  private final int handle;
  private final String id;
  private long lastEpoch;
  private boolean wasExact;
  private boolean isRetired;

  Body(ObjectStore store, int handle) {
    this.store = store;
    this.handle = handle;
    id = store.id(handle);
  }

  /** Copies the object out of the store, whose handle is about to be used again. */
  void retire() {
    pinned = store.sample(handle);
    lastEpoch = epoch();
    wasExact = isExact();
    isRetired = true;
  }

  boolean isIn(ObjectStore other) {
    return store.equals(other);
  }

  public String id() {
    return id;
  }

  /** Rises when the object changes owner. */
  public long epoch() {
    return isRetired ? lastEpoch : store.epoch(handle);
  }

  public Profile profile() {
    return pinned == null ? store.profile(handle) : pinned.profile();
  }

  public double x() {
    return pinned == null ? store.x(handle) : pinned.x();
  }

  public double y() {
    return pinned == null ? store.y(handle) : pinned.y();
  }

  public double z() {
    return pinned == null ? store.z(handle) : pinned.z();
  }

  public State state() {
    return pinned == null ? store.state(handle) : pinned.state();
  }

  public @Nullable Vector heading() {
    return pinned == null ? store.heading(handle) : pinned.heading();
  }

  /** Whether this is its owner's latest, give or take the link's delay. A far object's isn't. */
  public boolean isExact() {
    return isRetired ? wasExact : store.isExact(handle);
  }

  /** A copy of position, heading and state. */
  public Situation situation() {
    return new Situation(new Vector(x(), y(), z()), heading(), state());
  }

  /** A small number for keeping things beside it in an array. Reused after it is removed. */
  public int index() {
    return handle;
  }

  /** Differs after every change, and between bodies: a key for caching its encoded form. */
  public long revision() {
    return pinned == null ? store.revision(handle) : pinned.revision();
  }

  @Override
  public String toString() {
    return id + " at [" + x() + ", " + y() + ", " + z() + "]";
  }
}
