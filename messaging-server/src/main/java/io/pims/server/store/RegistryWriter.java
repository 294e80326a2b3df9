package io.pims.server.store;

import io.micrometer.core.instrument.Counter;
import io.pims.registry.Change;
import io.pims.registry.Registry;
import io.pims.registry.RegistryException;
import io.pims.server.loop.Doorbell;
import io.pims.server.metrics.Metrics;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns the registry and its thread. Whatever waits is written as one commit, in order. */
public final class RegistryWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryWriter.class);

  /** Each client waits for at most one transaction, so only unattended changes can pile up. */
  private static final int MOST_UNATTENDED = 200_000;

  private static final long RETRY_MILLIS = 500;

  private final Registry registry;
  private final Doorbell doorbell;
  private final Counter failures;
  private final Counter dropped;
  private final Queue<Runnable> outcomes = new ConcurrentLinkedQueue<>();
  private final Thread thread = new Thread(this::run, "pims-registry");

  private final Object lock = new Object();
  private List<Transaction> transactions = new ArrayList<>();
  private List<Change> unattended = new ArrayList<>();
  private boolean closing;
  private volatile boolean failing;

  public RegistryWriter(Registry registry, Doorbell doorbell, Metrics metrics) {
    this.registry = registry;
    this.doorbell = doorbell;
    failures = metrics.counter("registry.failures", "Writes that the registry failed");
    dropped =
        metrics.counter("registry.dropped", "Changes given up on while the registry was down");
    thread.start();
  }

  public void submit(Transaction transaction) {
    synchronized (lock) {
      transactions.add(transaction);
      lock.notifyAll();
    }
  }

  /** Writes a change that nobody waits for, trying again for as long as it takes. */
  public void writeSoon(Change change) {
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

  /** Tells finished transactions how they ended. On the engine's thread. */
  public void reportOutcomes() {
    for (Runnable outcome; (outcome = outcomes.poll()) != null; ) {
      outcome.run();
    }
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
        List<Transaction> group;
        List<Change> changes;
        synchronized (lock) {
          awaitWork();
          last = closing;
          group = transactions;
          changes = unattended;
          transactions = new ArrayList<>();
          unattended = new ArrayList<>();
        }
        commit(changes, group);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void awaitWork() throws InterruptedException {
    long retryAt = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(failing ? RETRY_MILLIS : 0);
    while (!closing && transactions.isEmpty()) {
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
  private void commit(List<Change> earlier, List<Transaction> group) {
    List<Change> changes = new ArrayList<>(earlier);
    int prepared = 0;
    try {
      for (Transaction transaction : group) {
        changes.addAll(transaction.changes(registry.newIds(transaction.idsNeeded())));
        prepared++;
      }
      registry.write(changes);
      if (failing) {
        LOG.info("The registry is back");
      }
      failing = false;
      group.forEach(transaction -> outcomes.add(transaction::committed));
    } catch (RegistryException e) {
      if (!failing) {
        LOG.warn("The registry is unavailable: {}", e.getMessage());
      }
      failing = true;
      failures.increment();
      List<Change> again = new ArrayList<>(earlier);
      group.subList(0, prepared).forEach(transaction -> again.addAll(transaction.undo()));
      retry(again);
      group.forEach(transaction -> outcomes.add(transaction::failed));
    }
    if (!group.isEmpty()) {
      doorbell.ring();
    }
  }

  private void retry(List<Change> changes) {
    synchronized (lock) {
      List<Change> newer = unattended;
      unattended = new ArrayList<>();
      changes.forEach(this::writeSoon);
      newer.forEach(this::writeSoon);
    }
  }
}
