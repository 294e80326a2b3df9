package io.pims.server.gateway.corba;

import io.micrometer.core.instrument.Counter;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pims.server.net.Waits;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Owns the threads that push, and the one that looks every few milliseconds for what has fallen
 * due.
 */
final class CallbackPushers implements AutoCloseable {
  private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long IDLE_ROUND_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final Duration PARTING = Duration.ofSeconds(2);

  private final Map<InetSocketAddress, PushQueue> queues = new ConcurrentHashMap<>();

  /** Bounded by the clients, as each has one push at a time. */
  private final ExecutorService workers =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          new DefaultThreadFactory("pims-corba-push", true),
          new ThreadPoolExecutor.DiscardPolicy());

  private final Thread rounds = new Thread(this::run, "pims-corba");
  private final Runnable eachRound;
  private final Runnable abortCalls;
  private final Counter failures;

  /** {@code abortCalls} ends the pushes under way. */
  CallbackPushers(Runnable eachRound, Runnable abortCalls, Counter failures) {
    this.eachRound = eachRound;
    this.abortCalls = abortCalls;
    this.failures = failures;
    rounds.start();
  }

  /** Returns what to run when the pusher has news. {@code orb} is its callback's address. */
  synchronized Runnable add(InetSocketAddress orb, CallbackPusher pusher) {
    PushQueue queue = queues.computeIfAbsent(orb, address -> new PushQueue(workers, failures));
    queue.add(pusher);
    LockSupport.unpark(rounds);
    return () -> queue.check(pusher, System.nanoTime());
  }

  /** Gives the last pushes a moment. */
  @Override
  public void close() {
    Waits.waitWhile(() -> !queues.isEmpty(), PARTING);
    rounds.interrupt();
    Waits.join(rounds);
    abortCalls.run();
    workers.shutdown();
    Waits.waitWhile(() -> !workers.isTerminated(), PARTING);
  }

  private void run() {
    while (!Thread.currentThread().isInterrupted()) {
      long now = System.nanoTime();
      queues.values().forEach(queue -> queue.checkAll(now));
      synchronized (this) {
        queues.values().removeIf(PushQueue::isEmpty);
      }
      eachRound.run();
      LockSupport.parkNanos(queues.isEmpty() ? IDLE_ROUND_NANOS : ROUND_NANOS);
    }
  }
}
