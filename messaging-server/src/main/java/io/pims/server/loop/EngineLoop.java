package io.pims.server.loop;

import io.micrometer.core.instrument.Timer;
import io.pims.engine.Engine;
import io.pims.server.admin.metrics.EngineMeters;
import io.pims.server.admin.metrics.Metrics;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Owns the only thread that touches the engine and the sessions. */
public final class EngineLoop implements AutoCloseable {
  /** What the loop drives, and how it is reached. */
  public record Parts(
      Engine engine,
      EngineMeters meters,
      ClientSide clients,
      PeerInbox peers,
      Doorbell doorbell,
      Runnable betweenTicks) {}

  private final Parts parts;
  private final long tickNanos;
  private final Timer tickTime;
  private final Thread thread;
  private volatile boolean running = true;
  private long tickDueAt = System.nanoTime();

  /** {@code onFailure} is told if the thread dies of a fault. */
  public EngineLoop(Parts parts, Duration tick, Metrics metrics, Consumer<Throwable> onFailure) {
    this.parts = parts;
    tickNanos = tick.toNanos();
    tickTime = metrics.timer("tick", "Time spent in a tick");
    thread = new Thread(this::run, "pims-engine");
    thread.setUncaughtExceptionHandler((dead, fault) -> onFailure.accept(fault));
    thread.start();
  }

  @Override
  public void close() {
    running = false;
    parts.doorbell().ring();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    while (running) {
      turn(System.nanoTime());
      parts.doorbell().await(tickDueAt - System.nanoTime());
    }
    parts.clients().serve(System.nanoTime());
    parts.clients().shutDown();
    parts.engine().sayGoodbye();
  }

  private void turn(long now) {
    boolean due = now - tickDueAt >= 0;
    boolean urgent = parts.peers().takeUrgency();
    // Peers before clients: a peer's sync must find everything that was accepted before it.
    parts.peers().drainTo(parts.engine());
    urgent |= parts.clients().serve(now);
    if (due || urgent) {
      parts.engine().tick(System.nanoTime());
      parts.meters().copy();
      parts.clients().afterTick(now);
      tickTime.record(System.nanoTime() - now, TimeUnit.NANOSECONDS);
      parts.betweenTicks().run();
    }
    if (due) {
      // After a stall, go on from here rather than catch up in a burst.
      tickDueAt = now - tickDueAt < tickNanos ? tickDueAt + tickNanos : now + tickNanos;
    }
  }
}
