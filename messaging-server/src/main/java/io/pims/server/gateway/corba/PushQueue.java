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
 * connection; more start only while none makes progress, so stuck callbacks hold up no others.
 */
final class PushQueue {
  private static final int USUAL_WORKERS = 8;
  private static final long STUCK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Executor threads;
  private final Counter failures;
  private final Set<CallbackPusher> pushers = ConcurrentHashMap.newKeySet();

  /** Each pusher is in it at most once. */
  private final Deque<CallbackPusher> due = new ArrayDeque<>();

  private int workers;
  private long progressAtNanos;

  PushQueue(Executor threads, Counter failures) {
    this.threads = threads;
    this.failures = failures;
  }

  void add(CallbackPusher pusher) {
    pushers.add(pusher);
  }

  boolean isEmpty() {
    return pushers.isEmpty();
  }

  /** Has the pusher push if that is due. On any thread; never waits for a client. */
  void check(CallbackPusher pusher, long nowNanos) {
    if (pusher.claim(nowNanos)) {
      synchronized (this) {
        due.add(pusher);
        if (workers < USUAL_WORKERS) {
          addWorkers(1, nowNanos);
        }
      }
    }
  }

  void checkAll(long nowNanos) {
    pushers.removeIf(CallbackPusher::isFinished);
    pushers.forEach(pusher -> check(pusher, nowNanos));
    synchronized (this) {
      if (!due.isEmpty() && nowNanos - progressAtNanos > STUCK_NANOS) {
        addWorkers(Math.min(workers, due.size()), nowNanos);
      }
    }
  }

  private void addWorkers(int count, long nowNanos) {
    progressAtNanos = nowNanos;
    workers += count;
    for (int i = 0; i < count; i++) {
      threads.execute(this::work);
    }
  }

  private void work() {
    for (CallbackPusher pusher = next(); pusher != null; pusher = next()) {
      if (!pusher.push()) {
        failures.increment();
      }
      check(pusher, System.nanoTime());
    }
  }

  private synchronized @Nullable CallbackPusher next() {
    if (due.isEmpty()) {
      workers--;
      return null;
    }
    progressAtNanos = System.nanoTime();
    return due.remove();
  }
}
