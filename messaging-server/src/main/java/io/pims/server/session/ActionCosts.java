package io.pims.server.session;

import io.pims.visibility.Visibility;
import java.util.HashMap;
import java.util.Map;

/**
 * Charges clients for their events and swept moves, whose work is done in the next tick and not in
 * their turn. An action is priced by how many neighbours the client's last ones had.
 */
final class ActionCosts {
  private static final long NANOS_PER_ACTION = 1000;
  private static final long NANOS_PER_NEIGHBOUR = 100;

  /** Assumed until a tick has measured it. */
  private static final long FIRST_PRICE_NANOS = 20_000;

  /** With more work than this in the log, a tick is run early. This is the log's bound. */
  private static final long LONGEST_REPLAY_NANOS = 20_000_000;

  private final Visibility visibility;
  private final Map<Session, Integer> actionsBySession = new HashMap<>();
  private long pendingNanos;

  ActionCosts(Visibility visibility) {
    this.visibility = visibility;
  }

  void charge(Client client, Session session, int actions) {
    long nanos = actions * (session.actionNanos == 0 ? FIRST_PRICE_NANOS : session.actionNanos);
    client.share.charge(nanos);
    pendingNanos += nanos;
    actionsBySession.merge(session, actions, Integer::sum);
  }

  boolean wantsTick() {
    return pendingNanos > LONGEST_REPLAY_NANOS;
  }

  void ticked() {
    pendingNanos = 0;
    if (!actionsBySession.isEmpty()) {
      actionsBySession.forEach(
          (session, actions) -> {
            long neighbours = visibility.replayWork(session.view.number());
            session.actionNanos = NANOS_PER_ACTION + NANOS_PER_NEIGHBOUR * neighbours / actions;
          });
      actionsBySession.clear();
    }
  }
}
