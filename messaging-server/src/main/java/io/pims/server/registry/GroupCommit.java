package io.pims.server.registry;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.micrometer.core.instrument.Counter;
import io.pims.registry.RegistryChange;
import io.pims.registry.RegistryException;
import io.pims.registry.RowsLockedException;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.registry.PendingWrite.Request;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Writes a group as one commit and then runs its queries, on the writer's thread. Work that needs a
 * row which another server has locked is postponed, and the rest goes on.
 */
final class GroupCommit {
  private static final long LOCK_RETRY_NANOS = MILLISECONDS.toNanos(50);

  /** {@code query} returns what gives the asker its answer. */
  record Read(Query<Runnable> query, Outcomes.Ticket ticket, long sinceNanos) {}

  private final RegistryCalls calls;
  private final Outcomes outcomes;
  private final Counter timeouts;
  private final Counter lockedTries;
  private final List<PendingWrite> postponedWrites = new ArrayList<>();
  private final List<Read> postponedReads = new ArrayList<>();
  private Set<String> postponedKeys = Set.of();
  private long retryAtNanos = System.nanoTime();

  GroupCommit(RegistryCalls calls, Outcomes outcomes, Counter timeouts, Metrics metrics) {
    this.calls = calls;
    this.outcomes = outcomes;
    this.timeouts = timeouts;
    lockedTries = metrics.counter("registry.postponed", "Tries that met another server's lock");
  }

  long nanosUntilRetry(long nowNanos) {
    return postponedWrites.isEmpty() && postponedReads.isEmpty()
        ? Long.MAX_VALUE
        : retryAtNanos - nowNanos;
  }

  List<PendingWrite> postponedWrites() {
    return postponedWrites;
  }

  /**
   * Unattended changes go before requests. That is safe because a session issues none while it
   * waits for a transaction, so they are older than any of its own.
   *
   * @param last whether to try the postponed writes however soon it is
   * @return what must be written first when the registry works again
   */
  List<PendingWrite> run(
      List<PendingWrite> unattended, List<Request> requests, List<Read> reads, boolean last) {
    long startNanos = System.nanoTime();
    List<PendingWrite> writes = new ArrayList<>();
    List<Read> queries = new ArrayList<>();
    boolean retries = last || nanosUntilRetry(startNanos) <= 0;
    if (retries) {
      takePostponed(writes, queries);
    }
    writes.addAll(unattended);
    queries.addAll(reads);
    List<PendingWrite> again = new ArrayList<>();
    boolean written = write(writes, requests, again);
    for (Read read : queries) {
      // A query must not see rows that the failed changes were to remove.
      if (!written || last) {
        outcomes.fail(read.ticket());
      } else if (outcomes.isOpen(read.ticket())) {
        answer(read);
      }
    }
    if (retries) {
      // However much is locked, trying it again takes at most a fifth of the thread's time.
      long now = System.nanoTime();
      retryAtNanos = now + Math.max(LOCK_RETRY_NANOS, 4 * (now - startNanos));
    }
    return again;
  }

  private void takePostponed(List<PendingWrite> writes, List<Read> queries) {
    for (PendingWrite write : postponedWrites) {
      if (write.request() == null || isAwaited(write.request().ticket(), write.sinceNanos())) {
        writes.add(write);
      }
    }
    postponedReads.stream()
        .filter(read -> isAwaited(read.ticket(), read.sinceNanos()))
        .forEach(queries::add);
    postponedWrites.clear();
    postponedReads.clear();
    postponedKeys = Set.of();
  }

  /** Refuses postponed work whose client has waited long enough. None of it has been written. */
  private boolean isAwaited(Outcomes.Ticket ticket, long sinceNanos) {
    if (outcomes.isOpen(ticket) && System.nanoTime() - sinceNanos > calls.patienceNanos) {
      timeouts.increment();
      outcomes.fail(ticket);
    }
    return outcomes.isOpen(ticket);
  }

  private boolean write(
      List<PendingWrite> writes, List<Request> requests, List<PendingWrite> again) {
    try {
      for (Request request : requests) {
        int count = request.transaction().idsNeeded();
        List<String> ids = calls.call(0, registry -> registry.newIds(count));
        writes.add(
            new PendingWrite(request.transaction().changes(ids), request.sinceNanos(), request));
      }
      for (PendingWrite write : writeUnlocked(writes)) {
        Request request = write.request();
        if (request != null
            && !outcomes.succeed(request.ticket(), request.transaction()::committed)) {
          undo(request, again);
        }
      }
      return true;
    } catch (RegistryException | RuntimeException e) {
      calls.noteFailure(e);
      for (PendingWrite write : writes) {
        if (write.request() == null) {
          again.add(write);
        } else {
          undo(write.request(), again);
        }
      }
      requests.forEach(request -> outcomes.fail(request.ticket()));
      return false;
    }
  }

  /** Returns what it wrote, and postpones the rest. */
  private List<PendingWrite> writeUnlocked(List<PendingWrite> writes) throws RegistryException {
    for (Set<String> locked = postponedKeys; ; ) {
      WriteSplit split = WriteSplit.of(writes, locked);
      List<RegistryChange> changes =
          split.ready().stream().flatMap(write -> write.changes().stream()).toList();
      try {
        if (!changes.isEmpty()) {
          calls.write(changes);
        }
        postponedWrites.addAll(split.waiting());
        postponedKeys = split.waitingKeys();
        return split.ready();
      } catch (RowsLockedException e) {
        lockedTries.increment();
        locked = new HashSet<>(locked);
        locked.addAll(e.keys());
      }
    }
  }

  private void undo(Request request, List<PendingWrite> again) {
    for (RegistryChange change : request.transaction().undo()) {
      again.add(PendingWrite.unattended(change, request.sinceNanos()));
    }
    outcomes.fail(request.ticket());
  }

  private void answer(Read read) {
    try {
      outcomes.succeed(read.ticket(), calls.call(0, read.query()));
    } catch (RowsLockedException e) {
      lockedTries.increment();
      postponedReads.add(read);
    } catch (RegistryException | RuntimeException e) {
      calls.noteFailure(e);
      outcomes.fail(read.ticket());
    }
  }
}
