package io.pims.client;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Notices a request or a write that outlasts the timeout, so that no wait is endless. It also has a
 * quiet connection pinged: otherwise a server that has stopped looks like a world in which nothing
 * happens. Checks run on the JDK's shared timer thread, until the connection has ended.
 */
final class ConnectionWatchdog {
  private static final long NOT_WRITING = Long.MIN_VALUE;
  private static final long LONGEST_CHECK_INTERVAL_NANOS = 1_000_000_000;

  /** The connection. Its two actions may block, so each is called off the timer's thread. */
  interface Watched {
    boolean hasEnded();

    /**
     * Whether the program keeps the connection from reading, so that an answer would not be seen.
     */
    boolean isReadingPaused();

    void ping();

    void timeOut();
  }

  private final Watched connection;
  private final PendingRequests requests;
  private final long timeoutNanos;
  private final long pingIntervalNanos;
  private final Executor nextCheck;
  private volatile long writingSinceNanos = NOT_WRITING;
  private volatile boolean heard;
  private volatile boolean spoke;
  private long pingCheckedAtNanos = System.nanoTime();

  ConnectionWatchdog(Watched connection, PendingRequests requests, ClientOptions options) {
    this.connection = connection;
    this.requests = requests;
    timeoutNanos = options.answerTimeout().toNanos();
    pingIntervalNanos = options.pingIntervalNanos();
    long interval =
        Math.min(Math.min(timeoutNanos, pingIntervalNanos) / 4, LONGEST_CHECK_INTERVAL_NANOS);
    nextCheck = CompletableFuture.delayedExecutor(interval, NANOSECONDS, Runnable::run);
  }

  void start() {
    nextCheck.execute(this::check);
  }

  void writeBegan() {
    writingSinceNanos = System.nanoTime();
    spoke = true;
  }

  void writeEnded() {
    writingSinceNanos = NOT_WRITING;
  }

  void heard() {
    heard = true;
  }

  private void check() {
    long writingSince = writingSinceNanos;
    long now = System.nanoTime();
    long writing = writingSince == NOT_WRITING ? 0 : now - writingSince;
    if (Math.max(writing, requests.longestWaitNanos(now)) > timeoutNanos) {
      // Avoid the common pool: it may be full of the waits that the timeout must end.
      new Thread(connection::timeOut, "pims-client timeout").start();
    } else if (!connection.hasEnded()) {
      pingIfQuiet(now);
      nextCheck.execute(this::check);
    }
  }

  private void pingIfQuiet(long now) {
    if (now - pingCheckedAtNanos < pingIntervalNanos) {
      return;
    }
    boolean busy = connection.isReadingPaused() || requests.longestWaitNanos(now) > 0;
    if (!busy && !(heard && spoke)) {
      // A ping fails only if the connection has ended, which is reported elsewhere.
      CompletableFuture<?> unused = CompletableFuture.runAsync(connection::ping);
    }
    pingCheckedAtNanos = now;
    heard = false;
    spoke = false;
  }
}
