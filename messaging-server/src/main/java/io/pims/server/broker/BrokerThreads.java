package io.pims.server.broker;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor.DiscardPolicy;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.activemq.artemis.api.core.client.ServerLocator;
import org.apache.activemq.artemis.core.server.ServiceRegistry;

/**
 * One broker's threads. Artemis's own pools take turns among dozens of cold threads, and print
 * stack traces for work that arrives while they stop. These reuse the thread that ran last.
 */
final class BrokerThreads implements AutoCloseable {
  private static final int IDLE_S = 5;

  private final ThreadPoolExecutor workers =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_S,
          SECONDS,
          new SynchronousQueue<>(),
          new DefaultThreadFactory("pims-broker", true),
          new DiscardPolicy());
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(
          1, new DefaultThreadFactory("pims-broker-timer", true), new DiscardPolicy());

  BrokerThreads(ServiceRegistry services) {
    timer.setRemoveOnCancelPolicy(true);
    services.setExecutorService(workers);
    services.setIOExecutorService(workers);
    services.setPageExecutorService(workers);
    services.setScheduledExecutorService(timer);
  }

  /** Has a client run on these threads, rather than on pools that are global to the process. */
  ServerLocator share(ServerLocator locator) {
    locator.setThreadPools(workers, timer, workers);
    return locator;
  }

  void execute(Runnable task) {
    workers.execute(task);
  }

  /** Runs a task that may block, now and then each period, never twice at once. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing cancels it.
  void repeat(Duration period, Runnable task) {
    var running = new AtomicBoolean();
    Runnable once =
        () -> {
          try {
            task.run();
          } finally {
            running.set(false);
          }
        };
    Runnable unlessRunning =
        () -> {
          if (running.compareAndSet(false, true)) {
            workers.execute(once);
          }
        };
    timer.scheduleWithFixedDelay(unlessRunning, 0, period.toMillis(), MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    workers.shutdown();
  }
}
