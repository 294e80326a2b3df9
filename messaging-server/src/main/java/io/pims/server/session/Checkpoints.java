package io.pims.server.session;

import io.pims.registry.RegistryChange;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.timer.Timers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Saves the positions of objects that moved, so that a restart finds them near. */
final class Checkpoints {
  private static final Duration STEP = Duration.ofMillis(100);

  /** How long a session's first unsaved move waits, so that later ones share its write. */
  private static final long WAIT_NANOS = TimeUnit.SECONDS.toNanos(4);

  /** With more moving objects than can be saved at this rate, they wait longer. */
  private static final int OBJECTS_PER_STEP = 100;

  private record Unsaved(Session session, long sinceNanos) {}

  private final RegistryWriter registry;
  private final Timers timers;

  /** Oldest first. A session is in it at most once. */
  private final Deque<Unsaved> unsaved = new ArrayDeque<>();

  Checkpoints(RegistryWriter registry, Timers timers) {
    this.registry = registry;
    this.timers = timers;
    timers.repeat(STEP, this::saveSome);
  }

  void noteMove(Session session) {
    if (!session.hasUnsavedMoves) {
      session.hasUnsavedMoves = true;
      unsaved.add(new Unsaved(session, timers.nowNanos()));
    }
  }

  void saveAll(Collection<Session> sessions) {
    write(sessions.stream().flatMap(session -> take(session).stream()).toList());
  }

  private void saveSome() {
    List<RegistryChange.Checkpoint.Entry> entries = new ArrayList<>();
    while (!unsaved.isEmpty()
        && timers.nowNanos() - unsaved.getFirst().sinceNanos() >= WAIT_NANOS
        && entries.size() < OBJECTS_PER_STEP
        && registry.isKeepingUp()) {
      Session session = unsaved.remove().session();
      session.hasUnsavedMoves = false;
      if (session.lifecycle.isWriting()) {
        // Written out of order, a checkpoint could undo the position that a change carries.
        noteMove(session);
      } else {
        entries.addAll(take(session));
      }
    }
    write(entries);
  }

  private static List<RegistryChange.Checkpoint.Entry> take(Session session) {
    return session.objects.takeUnsaved(object -> object.persistent || !session.linger.isZero());
  }

  private void write(List<RegistryChange.Checkpoint.Entry> entries) {
    if (!entries.isEmpty()) {
      registry.writeSoon(new RegistryChange.Checkpoint(entries));
    }
  }
}
