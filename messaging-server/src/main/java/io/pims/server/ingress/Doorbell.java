package io.pims.server.ingress;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Wakes the engine's thread before its next tick is due. A ring is never missed. */
public final class Doorbell {
  private final AtomicBoolean rung = new AtomicBoolean();
  private volatile @Nullable Thread sleeper;

  public void ring() {
    if (!rung.getAndSet(true)) {
      LockSupport.unpark(sleeper);
    }
  }

  /** Returns after a ring or the time, or for no reason. */
  public void await(long nanos) {
    sleeper = Thread.currentThread();
    if (!rung.get()) {
      LockSupport.parkNanos(this, nanos);
    }
    rung.set(false);
  }
}
