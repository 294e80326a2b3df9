package io.pims.server.session;

import io.pims.replication.Replication;
import java.util.ArrayList;
import java.util.List;

/** Work that waits for the next tick, or for a sync with the other servers. */
final class Barriers {
  /** A ticket that every tick satisfies. */
  private static final long NO_SYNC = 0;

  private record Waiting(long ticket, Runnable action) {}

  private final Replication replication;

  /** Bounded, as a client waits for one thing at a time. */
  private List<Waiting> waiting = new ArrayList<>();

  private boolean wantsTick;

  Barriers(Replication replication) {
    this.replication = replication;
  }

  void afterTick(Runnable action) {
    waiting.add(new Waiting(NO_SYNC, action));
    wantsTick = true;
  }

  /** Waits until the views hold all that any reachable server had accepted before this call. */
  void afterSync(Runnable action) {
    waiting.add(new Waiting(replication.requestSync(), action));
    wantsTick = true;
  }

  boolean wantsTick() {
    return wantsTick;
  }

  /** While the views lack enters that were held back, no sync can vouch for them. */
  void ticked(boolean areViewsComplete) {
    wantsTick = false;
    if (waiting.isEmpty()) {
      return;
    }
    long satisfied = areViewsComplete ? replication.syncedUpTo() : NO_SYNC;
    List<Waiting> earlier = waiting;
    waiting = new ArrayList<>();
    for (Waiting each : earlier) {
      if (each.ticket() <= satisfied) {
        each.action().run();
      } else {
        waiting.add(each);
      }
    }
  }
}
