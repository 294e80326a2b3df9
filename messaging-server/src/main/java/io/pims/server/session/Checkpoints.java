package io.pims.server.session;

import io.pims.registry.RegistryChange;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.timer.Timers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Saves the positions of objects that moved, so that a restart finds them near. Sessions are saved
 * in the order of their first unsaved move, at an even pace that reaches each within 4 s.
 */
final class Checkpoints {
  private static final Duration STEP = Duration.ofMillis(200);

  /** Leaves a second of the documented five for a late step and the commit. */
  private static final int STEPS_PER_ROUND = 20;

  private static final long ROUND_NANOS = STEPS_PER_ROUND * STEP.toNanos();

  /** Spreads out catching up after an outage. */
  private static final int MOST_OBJECTS_PER_STEP = 20_000;

  private record Unsaved(Session session, long sinceNanos, int objects) {}

  private final RegistryWriter registry;
  private final Timers timers;

  /** Oldest first. A session is at most once in this and {@link #writing} together. */
  private final Deque<Unsaved> unsaved = new ArrayDeque<>();

  /** Due, but a checkpoint could undo the position that their transaction carries. */
  private final List<Unsaved> writing = new ArrayList<>();

  /** {@link #unsavedObjects} at each step of the last round. The largest sets the pace. */
  private final long[] backlogs = new long[STEPS_PER_ROUND];

  private int step;
  private long unsavedObjects;

  /** How many objects the pace allows to be saved now. */
  private double allowance;

  Checkpoints(RegistryWriter registry, Timers timers) {
    this.registry = registry;
    this.timers = timers;
    timers.repeat(STEP, this::saveSome);
    registry.afterOutcomes(this::saveThoseDoneWriting);
  }

  void noteMove(Session session) {
    if (!session.hasUnsavedMoves) {
      session.hasUnsavedMoves = true;
      unsaved.add(new Unsaved(session, timers.nowNanos(), session.objects.size()));
      unsavedObjects += session.objects.size();
    }
  }

  void saveAll(Collection<Session> sessions) {
    write(sessions.stream().flatMap(session -> take(session).stream()).toList(), timers.nowNanos());
  }

  private void saveSome() {
    step = (step + 1) % STEPS_PER_ROUND;
    backlogs[step] = unsavedObjects;
    allowance += Arrays.stream(backlogs).max().orElseThrow() / (double) STEPS_PER_ROUND;
    List<Unsaved> due = new ArrayList<>();
    int room = registry.isKeepingUp() ? MOST_OBJECTS_PER_STEP : 0;
    while (room > 0 && !unsaved.isEmpty() && isDue(unsaved.getFirst())) {
      Unsaved next = unsaved.remove();
      due.add(next);
      room -= next.objects();
      unsavedObjects -= next.objects();
      allowance = Math.max(0, allowance - next.objects());
    }
    allowance = Math.min(allowance, (double) unsavedObjects);
    save(due);
    registry.noteOldestUnsaved(
        Stream.concat(writing.stream(), unsaved.stream().limit(1))
            .mapToLong(Unsaved::sinceNanos)
            .findFirst());
  }

  private boolean isDue(Unsaved next) {
    return next.objects() <= allowance || timers.nowNanos() - next.sinceNanos() >= ROUND_NANOS;
  }

  private void saveThoseDoneWriting() {
    List<Unsaved> due = List.copyOf(writing);
    writing.clear();
    save(due);
  }

  private void save(List<Unsaved> due) {
    List<RegistryChange.Checkpoint.Entry> entries = new ArrayList<>();
    for (Unsaved next : due) {
      if (next.session().lifecycle.isWriting()) {
        writing.add(next);
      } else {
        next.session().hasUnsavedMoves = false;
        entries.addAll(take(next.session()));
      }
    }
    if (!due.isEmpty()) {
      write(entries, due.get(0).sinceNanos());
    }
  }

  private static List<RegistryChange.Checkpoint.Entry> take(Session session) {
    return session.objects.takeUnsaved(object -> object.persistent || !session.linger.isZero());
  }

  private void write(List<RegistryChange.Checkpoint.Entry> entries, long sinceNanos) {
    if (!entries.isEmpty()) {
      registry.writeSoon(new RegistryChange.Checkpoint(entries), sinceNanos);
    }
  }
}
