package io.pims.server.channel.jms;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor.DiscardPolicy;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.activemq.artemis.api.core.client.ActiveMQClient;
import org.apache.activemq.artemis.core.remoting.impl.invm.InVMConnector;
import org.apache.activemq.artemis.core.server.ServiceRegistry;

/**
 * One broker's threads. Artemis's own pools take turns among dozens of cold threads, and print
 * stack traces for work that arrives while they stop. These reuse the thread that ran last.
 */
final class BrokerThreads implements AutoCloseable {
  private static final int UNLIMITED = -1;
  private static final int IDLE_S = 5;

  private static int openInProcess;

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
    opened();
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
    closed();
  }

  private static synchronized void opened() {
    // The client side's pools are global to the process. Unlimited ones reuse threads as ours do.
    ActiveMQClient.setGlobalThreadPoolProperties(UNLIMITED, 1, UNLIMITED);
    openInProcess++;
  }

  private static synchronized void closed() {
    if (--openInProcess == 0) {
      // These are not daemons, and would keep the process alive for another minute.
      InVMConnector.resetThreadPool();
    }
  }
}
