package io.pims.server.net;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The waits of a part that is closing. An interrupt doesn't cut them short, and is kept. */
public final class Waits {
  private Waits() {}

  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  public static void waitWhile(BooleanSupplier busy, Duration atMost) {
    long start = System.nanoTime();
    while (busy.getAsBoolean() && System.nanoTime() - start < atMost.toNanos()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
  }
}
