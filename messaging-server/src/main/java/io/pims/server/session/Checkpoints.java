package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.registry.RegistryChange;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Saves the positions of objects that moved, a few at a time, so that a restart finds them near.
 */
final class Checkpoints {
  private static final long ROUND_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** With more moving objects than a round can take at this rate, rounds get longer. */
  private static final int OBJECTS_PER_STEP = 100;

  private final Shared shared;
  private final Sessions sessions;
  private final Deque<Session> round = new ArrayDeque<>();
  private long roundStartedAtNanos;

  Checkpoints(Shared shared, Sessions sessions) {
    this.shared = shared;
    this.sessions = sessions;
    roundStartedAtNanos = shared.nowNanos;
  }

  void step() {
    if (round.isEmpty() && shared.nowNanos - roundStartedAtNanos >= ROUND_NANOS) {
      roundStartedAtNanos = shared.nowNanos;
      round.addAll(sessions.all());
    }
    if (!round.isEmpty() && shared.registry.isKeepingUp()) {
      List<RegistryChange.Checkpoint.Entry> entries = new ArrayList<>();
      while (!round.isEmpty() && entries.size() < OBJECTS_PER_STEP) {
        Session session = round.remove();
        // Written out of order, a checkpoint could undo the position that a change carries.
        if (!session.writing) {
          collect(session, entries);
        }
      }
      write(entries);
    }
  }

  void saveAll() {
    List<RegistryChange.Checkpoint.Entry> entries = new ArrayList<>();
    sessions.all().forEach(session -> collect(session, entries));
    write(entries);
  }

  private static void collect(Session session, List<RegistryChange.Checkpoint.Entry> entries) {
    for (OwnedObject object : session.objects.values()) {
      Body body = object.body;
      boolean outlivesRestart = object.persistent || !session.linger.isZero();
      if (outlivesRestart && object.storedRevision != body.revision()) {
        object.storedRevision = body.revision();
        entries.add(object.checkpoint());
      }
    }
  }

  private void write(List<RegistryChange.Checkpoint.Entry> entries) {
    if (!entries.isEmpty()) {
      shared.registry.writeSoon(new RegistryChange.Checkpoint(entries));
    }
  }
}
