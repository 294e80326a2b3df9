package io.pims.server.gateway.corba;

import io.micrometer.core.instrument.Counter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The pushes to the clients of one ORB. A few threads take them in turn, as they share one
 * connection; more start only while none makes headway, so stuck callbacks hold up no others.
 */
final class Route {
  private static final int USUAL_WORKERS = 8;
  private static final long STUCK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Executor threads;
  private final Counter failures;
  private final Set<Courier> couriers = ConcurrentHashMap.newKeySet();

  /** Each courier is in it at most once. */
  private final Deque<Courier> due = new ArrayDeque<>();

  private int workers;
  private long headwayAtNanos;

  Route(Executor threads, Counter failures) {
    this.threads = threads;
    this.failures = failures;
  }

  void add(Courier courier) {
    couriers.add(courier);
  }

  boolean isEmpty() {
    return couriers.isEmpty();
  }

  /** Has the courier push if that is due. On any thread; never waits for a client. */
  void check(Courier courier, long nowNanos) {
    if (courier.claim(nowNanos)) {
      synchronized (this) {
        due.add(courier);
        if (workers < USUAL_WORKERS) {
          addWorkers(1, nowNanos);
        }
      }
    }
  }

  void checkAll(long nowNanos) {
    couriers.removeIf(Courier::isFinished);
    couriers.forEach(courier -> check(courier, nowNanos));
    synchronized (this) {
      if (!due.isEmpty() && nowNanos - headwayAtNanos > STUCK_NANOS) {
        addWorkers(Math.min(workers, due.size()), nowNanos);
      }
    }
  }

  private void addWorkers(int count, long nowNanos) {
    headwayAtNanos = nowNanos;
    workers += count;
    for (int i = 0; i < count; i++) {
      threads.execute(this::work);
    }
  }

  private void work() {
    for (Courier courier = next(); courier != null; courier = next()) {
      if (!courier.push()) {
        failures.increment();
      }
      check(courier, System.nanoTime());
    }
  }

  private synchronized @Nullable Courier next() {
    if (due.isEmpty()) {
      workers--;
      return null;
    }
    headwayAtNanos = System.nanoTime();
    return due.remove();
  }
}
