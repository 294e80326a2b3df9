package io.pims.server.registry;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.micrometer.core.instrument.Counter;
import io.pims.registry.Registry;
import io.pims.registry.RegistryChange;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.ingress.Doorbell;
import io.pims.server.registry.GroupCommit.Read;
import io.pims.server.registry.PendingWrite.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Owns the registry's thread, and queues its work. Whatever waits is written as one commit. */
public final class RegistryWriter implements AutoCloseable {
  /** Each client waits for at most one transaction, so only unattended changes can pile up. */
  private static final int MOST_UNATTENDED = 200_000;

  /** Keeps the commit that a registration joins short. */
  private static final int MOST_OPTIONAL_ROWS = 10_000;

  private static final long FAILURE_RETRY_NANOS = MILLISECONDS.toNanos(500);
  private static final long HEARTBEAT_NANOS = SECONDS.toNanos(1);

  private final boolean shared;
  private final RegistryCalls calls;
  private final Doorbell doorbell;
  private final Counter timeouts;
  private final GroupCommit commit;
  private final Counter dropped;
  private final Outcomes outcomes = new Outcomes();
  private final Thread thread = new Thread(this::run, "pims-registry");
  private volatile OptionalLong oldestUnsavedNanos = OptionalLong.empty();

  private Runnable afterOutcomes = () -> {};

  // Guarded by the lock.
  private final Object lock = new Object();
  private final List<Request> requests = new ArrayList<>();
  private final List<Read> reads = new ArrayList<>();
  private final List<PendingWrite> unattended = new ArrayList<>();
  private long unattendedRows;
  private boolean closing;

  /** What the thread has taken and not yet written. */
  private final List<PendingWrite> taken = new ArrayList<>();

  public RegistryWriter(Registry registry, Doorbell doorbell, Metrics metrics) {
    this.doorbell = doorbell;
    shared = registry.isShared();
    calls = new RegistryCalls(registry, metrics);
    timeouts = metrics.counter("registry.timeouts", "Requests refused for a hang or a locked row");
    commit = new GroupCommit(calls, outcomes, timeouts, metrics);
    dropped =
        metrics.counter("registry.dropped", "Changes given up on while the registry was down");
    metrics.gauge("registry.up", "1 if the registry works, or else 0", () -> isUp() ? 1 : 0);
    metrics.gauge(
        "registry.lag.milliseconds",
        "The age of the oldest move or removal that a crash would lose",
        this::lagMillis);
    thread.start();
  }

  /** Whether other servers can use the same registry. */
  public boolean isShared() {
    return shared;
  }

  /** Whether the registry's last call succeeded, and none hangs. On any thread. */
  public boolean isUp() {
    return !calls.isFailing() && !calls.isHung(System.nanoTime());
  }

  /** Completes with the reason if another server takes this one's name. This one must then stop. */
  public CompletionStage<String> nameLost() {
    return calls.nameLost;
  }

  public void submit(Transaction transaction) {
    synchronized (lock) {
      requests.add(new Request(transaction, outcomes.open(transaction::failed), System.nanoTime()));
      lock.notifyAll();
    }
  }

  /** Runs a query after all that was submitted before. The callbacks run on the engine's thread. */
  public <T> void ask(Query<T> query, Consumer<T> onAnswer, Runnable onFailure) {
    Query<Runnable> answering =
        registry -> {
          T answer = query.run(registry);
          return () -> onAnswer.accept(answer);
        };
    synchronized (lock) {
      reads.add(new Read(answering, outcomes.open(onFailure), System.nanoTime()));
      lock.notifyAll();
    }
  }

  /** Writes a change that nobody waits for, trying again for as long as it takes. */
  public void writeSoon(RegistryChange change) {
    writeSoon(change, System.nanoTime());
  }

  /** As {@link #writeSoon(RegistryChange)}, for a change whose lag counts from an earlier time. */
  public void writeSoon(RegistryChange change, long sinceNanos) {
    synchronized (lock) {
      enqueue(PendingWrite.unattended(change, sinceNanos));
      lock.notifyAll();
    }
  }

  /** For the lag: when the oldest move was made that has not been handed to this writer. */
  public void noteOldestUnsaved(OptionalLong sinceNanos) {
    oldestUnsavedNanos = sinceNanos;
  }

  /** Whether so little waits that optional work may be added. */
  public boolean isKeepingUp() {
    synchronized (lock) {
      return !calls.isFailing() && unattendedRows < MOST_OPTIONAL_ROWS;
    }
  }

  /** Tells finished work how it ended. On the engine's thread. */
  public void reportOutcomes(long nowNanos) {
    if (calls.isHung(nowNanos)) {
      synchronized (lock) {
        timeouts.increment(outcomes.failAll());
        requests.clear();
        reads.clear();
      }
    }
    if (outcomes.hasNews()) {
      outcomes.report();
      afterOutcomes.run();
    }
  }

  /** The action runs after outcomes are reported, before their clients can submit again. */
  public void afterOutcomes(Runnable action) {
    afterOutcomes = action;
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

  private long lagMillis() {
    long now = System.nanoTime();
    LongStream unsaved = oldestUnsavedNanos.stream();
    synchronized (lock) {
      LongStream unwritten =
          Stream.concat(taken.stream(), unattended.stream())
              .filter(write -> write.request() == null)
              .mapToLong(PendingWrite::sinceNanos);
      return NANOSECONDS.toMillis(
          LongStream.concat(unsaved, unwritten).map(since -> now - since).reduce(0, Math::max));
    }
  }

  private void enqueue(PendingWrite write) {
    if (unattended.size() + taken.size() < MOST_UNATTENDED) {
      unattended.add(write);
      unattendedRows += write.rows();
    } else {
      dropped.increment();
    }
  }

  private void run() {
    try {
      long heartbeatAtNanos = System.nanoTime() + HEARTBEAT_NANOS;
      while (awaitWork(heartbeatAtNanos)) {
        boolean allWritten = serve(false);
        if (System.nanoTime() - heartbeatAtNanos >= 0) {
          heartbeatAtNanos = System.nanoTime() + HEARTBEAT_NANOS;
          calls.heartbeat(allWritten);
        }
      }
      serve(true);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns false if the writer is closing. */
  private boolean awaitWork(long heartbeatAtNanos) throws InterruptedException {
    long retryAtNanos = System.nanoTime() + (calls.isFailing() ? FAILURE_RETRY_NANOS : 0);
    synchronized (lock) {
      while (!closing && requests.isEmpty() && reads.isEmpty()) {
        long now = System.nanoTime();
        long nanos = Math.min(heartbeatAtNanos - now, commit.nanosUntilRetry(now));
        if (!unattended.isEmpty()) {
          nanos = Math.min(nanos, retryAtNanos - now);
        }
        if (nanos <= 0) {
          break;
        }
        NANOSECONDS.timedWait(lock, nanos);
      }
      return !closing;
    }
  }

  /** Returns false if changes have to be tried again. */
  private boolean serve(boolean last) {
    List<PendingWrite> writes;
    List<Request> group;
    List<Read> queries;
    synchronized (lock) {
      writes = drain(unattended);
      group = drain(requests);
      queries = drain(reads);
      unattendedRows = 0;
      taken.addAll(writes);
    }
    List<PendingWrite> again = commit.run(writes, group, queries, last);
    synchronized (lock) {
      taken.clear();
      taken.addAll(commit.postponedWrites());
      List<PendingWrite> newer = drain(unattended);
      unattendedRows = 0;
      again.forEach(this::enqueue);
      newer.forEach(this::enqueue);
    }
    if (outcomes.hasNews()) {
      doorbell.ring();
    }
    return again.isEmpty();
  }

  private static <T> List<T> drain(List<T> queue) {
    List<T> all = List.copyOf(queue);
    queue.clear();
    return all;
  }
}
