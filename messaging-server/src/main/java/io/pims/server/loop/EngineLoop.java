package io.pims.server.loop;

import io.micrometer.core.instrument.Timer;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.ingress.Doorbell;
import io.pims.server.net.Waits;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Owns the only thread that touches the engine and the sessions. */
public final class EngineLoop implements AutoCloseable {
  private final ServerTurn turn;
  private final Doorbell doorbell;
  private final long tickNanos;
  private final Timer tickTime;
  private final Thread thread = new Thread(this::run, "pims-engine");
  private volatile boolean running = true;

  /** {@code onFailure} is told if the thread dies of a fault. */
  public EngineLoop(
      ServerTurn turn,
      Doorbell doorbell,
      Duration tick,
      Metrics metrics,
      Consumer<Throwable> onFailure) {
    this.turn = turn;
    this.doorbell = doorbell;
    tickNanos = tick.toNanos();
    tickTime = metrics.timer("tick", "Time spent on a tick, with the commands since the last one");
    thread.setUncaughtExceptionHandler((dead, fault) -> onFailure.accept(fault));
    thread.start();
  }

  @Override
  public void close() {
    running = false;
    doorbell.ring();
    Waits.join(thread);
  }

  private void run() {
    long tickDueAt = System.nanoTime();
    long busyNanos = 0;
    while (running) {
      long start = System.nanoTime();
      boolean isDue = start - tickDueAt >= 0;
      boolean ticked = turn.run(start, isDue);
      long end = System.nanoTime();
      busyNanos += end - start;
      if (ticked) {
        tickTime.record(busyNanos, TimeUnit.NANOSECONDS);
        busyNanos = 0;
      }
      if (isDue) {
        // After a stall, go on from here rather than catch up in a burst.
        tickDueAt = (start - tickDueAt < tickNanos ? tickDueAt : start) + tickNanos;
      }
      doorbell.await(tickDueAt - end);
    }
    turn.shutDown(System.nanoTime());
  }
}
