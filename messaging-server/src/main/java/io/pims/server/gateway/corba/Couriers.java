package io.pims.server.gateway.corba;

import io.micrometer.core.instrument.Counter;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pims.server.net.Waits;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs the pushes. Each takes a thread for as long as its client does, so a stuck one delays no
 * other. Only a few may be young at once, so a tick that makes thousands due doesn't start
 * thousands of threads.
 */
final class Couriers implements AutoCloseable {
  private static final int MOST_YOUNG = 32;
  private static final long YOUTH_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final Duration PARTING = Duration.ofSeconds(2);

  private final Set<Courier> all = ConcurrentHashMap.newKeySet();

  /** Each courier is in it at most once. */
  private final BlockingQueue<Courier> due = new LinkedBlockingQueue<>();

  private final Semaphore young = new Semaphore(MOST_YOUNG);
  private final Deque<Push> started = new ArrayDeque<>();
  private final ExecutorService workers =
      Executors.newCachedThreadPool(new DefaultThreadFactory("pims-corba-push", true));
  private final Thread dispatcher = new Thread(this::run, "pims-corba");
  private final Runnable eachRound;
  private final Runnable abortCalls;
  private final Counter failures;

  /**
   * {@code eachRound} runs every few milliseconds; {@code abortCalls} ends the pushes under way.
   */
  Couriers(Runnable eachRound, Runnable abortCalls, Counter failures) {
    this.eachRound = eachRound;
    this.abortCalls = abortCalls;
    this.failures = failures;
    dispatcher.start();
  }

  void add(Courier courier) {
    all.add(courier);
  }

  /** On any thread; never blocks. */
  void check(Courier courier) {
    check(courier, System.nanoTime());
  }

  /** Gives the last pushes a moment. */
  @Override
  public void close() {
    Waits.waitWhile(() -> !all.stream().allMatch(Courier::isFinished), PARTING);
    dispatcher.interrupt();
    Waits.join(dispatcher);
    abortCalls.run();
    workers.shutdown();
    Waits.waitWhile(() -> !workers.isTerminated(), PARTING);
  }

  private void check(Courier courier, long nowNanos) {
    if (courier.claim(nowNanos)) {
      due.add(courier);
    }
  }

  private void run() {
    try {
      for (long roundAt = System.nanoTime(); ; ) {
        long now = System.nanoTime();
        if (now - roundAt >= ROUND_NANOS) {
          roundAt = now;
          all.removeIf(Courier::isFinished);
          all.forEach(courier -> check(courier, now));
          eachRound.run();
        }
        Courier next = due.poll(ROUND_NANOS, TimeUnit.NANOSECONDS);
        if (next != null) {
          start(next);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void start(Courier courier) throws InterruptedException {
    do {
      long now = System.nanoTime();
      while (!started.isEmpty() && now - started.getFirst().startedAtNanos >= YOUTH_NANOS) {
        started.removeFirst().age();
      }
    } while (!young.tryAcquire(YOUTH_NANOS / 4, TimeUnit.NANOSECONDS));
    Push push = new Push(courier);
    started.add(push);
    workers.execute(push);
  }

  private final class Push implements Runnable {
    final long startedAtNanos = System.nanoTime();
    private final Courier courier;
    private final AtomicBoolean aged = new AtomicBoolean();

    Push(Courier courier) {
      this.courier = courier;
    }

    @Override
    public void run() {
      if (!courier.push()) {
        failures.increment();
      }
      age();
      check(courier);
    }

    void age() {
      if (!aged.getAndSet(true)) {
        young.release();
      }
    }
  }
}
