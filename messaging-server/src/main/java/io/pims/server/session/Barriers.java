package io.pims.server.session;

import io.pims.replication.Replication;
import io.pims.server.timer.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Work that waits for the next tick, or for a sync with the other servers. */
final class Barriers {
  /** A ticket that every tick satisfies. */
  private static final long NO_SYNC = 0;

  private static final long NO_DEADLINE = Long.MAX_VALUE;

  private record Waiting(long ticket, long sinceNanos, long patienceNanos, Runnable action) {}

  private final Replication replication;
  private final Timers timers;

  /** Bounded, as a client waits for one thing at a time. */
  private List<Waiting> waiting = new ArrayList<>();

  private boolean wantsTick;

  Barriers(Replication replication, Timers timers) {
    this.timers = timers;
    this.replication = replication;
  }

  void afterTick(Runnable action) {
    add(NO_SYNC, NO_DEADLINE, action);
  }

  /** Waits until the views hold all that any reachable server had accepted before this call. */
  void afterSync(Runnable action) {
    add(replication.requestSync(), NO_DEADLINE, action);
  }

  void afterSyncOrTimeout(Duration patience, Runnable action) {
    add(replication.requestSync(), patience.toNanos(), action);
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
      if (each.ticket() <= satisfied
          || timers.nowNanos() - each.sinceNanos() > each.patienceNanos()) {
        each.action().run();
      } else {
        waiting.add(each);
      }
    }
  }

  private void add(long ticket, long patienceNanos, Runnable action) {
    waiting.add(new Waiting(ticket, timers.nowNanos(), patienceNanos, action));
    wantsTick = true;
  }
}
