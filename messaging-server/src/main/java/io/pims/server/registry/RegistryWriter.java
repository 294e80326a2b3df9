package io.pims.server.registry;

import io.micrometer.core.instrument.Counter;
import io.pims.registry.Registry;
import io.pims.registry.RegistryChange;
import io.pims.registry.RegistryException;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.ingress.Doorbell;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns the registry and its thread. Whatever waits is written as one commit, in order. */
public final class RegistryWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryWriter.class);

  /** Each client waits for at most one transaction, so only unattended changes can pile up. */
  private static final int MOST_UNATTENDED = 200_000;

  private static final long RETRY_MILLIS = 500;

  // How long one call may take before all who wait are told that the registry is unavailable. A
  // local file is never unreachable, and now and then it is rewritten.
  private static final Duration SHARED_PATIENCE = Duration.ofMillis(2500);
  private static final Duration EMBEDDED_PATIENCE = Duration.ofSeconds(15);
  private static final long PATIENCE_NANOS_PER_ROW = 500_000;

  private record Write(Transaction transaction, Outcomes.Ticket ticket) {}

  private record Read(Runnable run, Outcomes.Ticket ticket) {}

  private final Registry registry;
  private final Doorbell doorbell;
  private final Counter failures;
  private final Counter timeouts;
  private final Counter dropped;
  private final Outcomes outcomes = new Outcomes();
  private final Thread thread = new Thread(this::run, "pims-registry");
  private final Object lock = new Object();
  private List<Write> writes = new ArrayList<>();
  private List<Read> reads = new ArrayList<>();
  private List<RegistryChange> unattended = new ArrayList<>();
  private boolean closing;
  private volatile boolean failing;

  /** When the call that is under way counts as hung; null between calls. */
  private volatile @Nullable Long hungAtNanos;

  public RegistryWriter(Registry registry, Doorbell doorbell, Metrics metrics) {
    this.registry = registry;
    this.doorbell = doorbell;
    failures = metrics.counter("registry.failures", "Calls that the registry failed");
    timeouts = metrics.counter("registry.timeouts", "Requests refused because the registry hung");
    dropped =
        metrics.counter("registry.dropped", "Changes given up on while the registry was down");
    thread.start();
  }

  /** Whether other servers can use the same registry. */
  public boolean isShared() {
    return registry.isShared();
  }

  public void submit(Transaction transaction) {
    synchronized (lock) {
      writes.add(new Write(transaction, outcomes.open(transaction::failed)));
      lock.notifyAll();
    }
  }

  /** Runs a query after all that was submitted before. The callbacks run on the engine's thread. */
  public <T> void ask(Query<T> query, Consumer<T> onAnswer, Runnable onFailure) {
    Outcomes.Ticket ticket = outcomes.open(onFailure);
    synchronized (lock) {
      reads.add(new Read(() -> answer(query, ticket, onAnswer), ticket));
      lock.notifyAll();
    }
  }

  /** Writes a change that nobody waits for, trying again for as long as it takes. */
  public void writeSoon(RegistryChange change) {
    synchronized (lock) {
      if (unattended.size() < MOST_UNATTENDED) {
        unattended.add(change);
        lock.notifyAll();
      } else {
        dropped.increment();
      }
    }
  }

  /** Whether all is written or being written, so that optional work may be added. */
  public boolean isKeepingUp() {
    synchronized (lock) {
      return !failing && unattended.isEmpty();
    }
  }

  /** Tells finished work how it ended. On the engine's thread. */
  public void reportOutcomes(long nowNanos) {
    Long hungAt = hungAtNanos;
    if (hungAt != null && nowNanos - hungAt > 0) {
      synchronized (lock) {
        timeouts.increment(outcomes.failAll());
        writes.clear();
        reads.clear();
      }
    }
    outcomes.report();
  }

  /** Makes one more try at what waits. */
  @Override
  public void close() {
    synchronized (lock) {
      closing = true;
      lock.notifyAll();
    }
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      for (boolean last = false; !last; ) {
        List<Write> group;
        List<Read> queries;
        List<RegistryChange> changes;
        synchronized (lock) {
          awaitWork();
          last = closing;
          group = writes;
          queries = reads;
          changes = unattended;
          writes = new ArrayList<>();
          reads = new ArrayList<>();
          unattended = new ArrayList<>();
        }
        boolean written = (changes.isEmpty() && group.isEmpty()) || commit(changes, group);
        for (Read read : queries) {
          // A query must not see rows that the failed changes were to remove.
          if (written && !last && outcomes.isOpen(read.ticket())) {
            read.run().run();
          }
          outcomes.fail(read.ticket());
          doorbell.ring();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void awaitWork() throws InterruptedException {
    long retryAt = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(failing ? RETRY_MILLIS : 0);
    while (!closing && writes.isEmpty() && reads.isEmpty()) {
      if (unattended.isEmpty()) {
        lock.wait();
      } else if (retryAt - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(lock, retryAt - System.nanoTime());
      } else {
        return;
      }
    }
  }

  /**
   * Unattended changes go first. That is safe because a session issues none while it waits for a
   * transaction, so they are older than any of its own in the group.
   */
  private boolean commit(List<RegistryChange> earlier, List<Write> group) {
    List<RegistryChange> changes = new ArrayList<>(earlier);
    List<Write> prepared = new ArrayList<>();
    boolean written = false;
    try {
      for (Write write : group) {
        int ids = write.transaction().idsNeeded();
        changes.addAll(write.transaction().changes(call(0, registry -> registry.newIds(ids))));
        prepared.add(write);
      }
      call(
          changes.stream().mapToLong(RegistryChange::rows).sum(),
          registry -> registry.write(changes));
      written = true;
      noteSuccess();
    } catch (RegistryException | RuntimeException e) {
      noteFailure(e);
    }
    List<RegistryChange> again = new ArrayList<>(written ? List.of() : earlier);
    for (Write write : prepared) {
      if (!written || !outcomes.succeed(write.ticket(), write.transaction()::committed)) {
        again.addAll(write.transaction().undo());
      }
    }
    retry(again);
    group.forEach(write -> outcomes.fail(write.ticket()));
    if (!group.isEmpty()) {
      doorbell.ring();
    }
    return written;
  }

  private <T> void answer(Query<T> query, Outcomes.Ticket ticket, Consumer<T> onAnswer) {
    try {
      T answer = call(0, query);
      noteSuccess();
      outcomes.succeed(ticket, () -> onAnswer.accept(answer));
    } catch (RegistryException | RuntimeException e) {
      noteFailure(e);
    }
  }

  private <T> T call(long rows, Query<T> query) throws RegistryException {
    Duration patience = isShared() ? SHARED_PATIENCE : EMBEDDED_PATIENCE;
    hungAtNanos = System.nanoTime() + patience.toNanos() + rows * PATIENCE_NANOS_PER_ROW;
    try {
      return query.run(registry);
    } finally {
      hungAtNanos = null;
    }
  }

  private void noteSuccess() {
    if (failing) {
      LOG.info("The registry is back");
    }
    failing = false;
  }

  /** Our own faults come here too: with this thread gone, everyone would wait for ever. */
  private void noteFailure(Exception e) {
    if (!failing && e instanceof RegistryException) {
      LOG.warn("The registry is unavailable: {}", e.getMessage());
    } else if (!failing) {
      LOG.error("A fault in the registry's work", e);
    }
    failing = true;
    failures.increment();
  }

  private void retry(List<RegistryChange> changes) {
    synchronized (lock) {
      List<RegistryChange> newer = unattended;
      unattended = new ArrayList<>();
      changes.forEach(this::writeSoon);
      newer.forEach(this::writeSoon);
    }
  }
}
