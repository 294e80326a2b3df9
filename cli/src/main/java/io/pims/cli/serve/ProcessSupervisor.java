package io.pims.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Ends a server's process on a signal or a fatal fault. It lets the server close, but only for a
 * bounded time, and exits with 0 only if a signal's stop went well. The way from a fault to the
 * exit starts no thread and can do without allocating, so it works with a full heap.
 *
 * <p>The JVM's {@code ExitOnOutOfMemoryError} is no substitute: it also fires when a library
 * refuses one huge allocation, whose size a client may have chosen.
 */
final class ProcessSupervisor implements AutoCloseable {
  /** A drain may take 20 s, and saving the positions comes after it. */
  private static final Duration SIGNAL_TIMEOUT = Duration.ofSeconds(40);

  private static final Duration FAULT_TIMEOUT = Duration.ofSeconds(5);
  private static final long POLL_MILLIS = 200;
  private static final int HEAP_PROBE_BYTES = 1 << 20;

  private final long signalTimeoutNanos;
  private final long faultTimeoutNanos;

  // Encoded ahead, since there may be no heap left when they are needed.
  private final byte[] outOfMemoryLine =
      line(
          "out of memory, with a heap of %d MiB; raise it with JAVA_OPTS=-Xmx..."
              .formatted(Runtime.getRuntime().maxMemory() >> 20));
  private final byte[] timeoutLine = line("the server did not close in time; halting");
  private final FileOutputStream stderr = new FileOutputStream(FileDescriptor.err);

  private final Thread.@Nullable UncaughtExceptionHandler previousHandler =
      Thread.getDefaultUncaughtExceptionHandler();
  private final Thread watchdog = new Thread(this::watch, "pims-watchdog");
  private SoftReference<byte[]> heapProbe = new SoftReference<>(new byte[HEAP_PROBE_BYTES]);

  private boolean stopping;
  private long deadlineNanos;
  private boolean failed;

  private ProcessSupervisor(Duration signalTimeout, Duration faultTimeout) {
    signalTimeoutNanos = signalTimeout.toNanos();
    faultTimeoutNanos = faultTimeout.toNanos();
  }

  /** From now until {@link #close}, an uncaught fault on any thread ends the process. */
  static ProcessSupervisor install() {
    return install(SIGNAL_TIMEOUT, FAULT_TIMEOUT);
  }

  static ProcessSupervisor install(Duration signalTimeout, Duration faultTimeout) {
    ProcessSupervisor supervisor = new ProcessSupervisor(signalTimeout, faultTimeout);
    Thread.setDefaultUncaughtExceptionHandler(supervisor::fail);
    supervisor.watchdog.start();
    return supervisor;
  }

  /**
   * Starts a server, and ends the process when it stops. Only a start that fails with an exception
   * returns to the caller.
   */
  void supervise(Supplier<SupervisedServer> start) {
    try {
      closeWhenStopping(start.get());
    } catch (Error e) {
      fail(Thread.currentThread(), e);
    }
    halt();
  }

  /** What the supervisor needs of a server. {@code awaitStop} gives the reason for a failure. */
  record SupervisedServer(Supplier<Optional<String>> awaitStop, Runnable close) {}

  @Override
  public void close() {
    Thread.setDefaultUncaughtExceptionHandler(previousHandler);
    watchdog.interrupt();
  }

  private void closeWhenStopping(SupervisedServer server) {
    Runnable awaitFailure = () -> server.awaitStop().get().ifPresent(this::fail);
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(this::onSignal, "pims-stop"));
      new Thread(awaitFailure, "pims-await-stop").start();
      awaitStopping();
      server.close().run();
      // Ask again here, or a failure during the close could lose the race with the exit.
      awaitFailure.run();
    } catch (InterruptedException | RuntimeException e) {
      fail(Thread.currentThread(), e);
    }
  }

  private synchronized void awaitStopping() throws InterruptedException {
    while (!stopping) {
      wait();
    }
  }

  /** Never returns: once its hooks end, the JVM would exit with 143, which reads as a failure. */
  private void onSignal() {
    stopWithin(signalTimeoutNanos);
    try {
      watchdog.join();
    } catch (InterruptedException e) {
      fail(Thread.currentThread(), e);
    }
  }

  private synchronized void fail(String reason) {
    if (markFailed()) {
      write(line(reason));
    }
  }

  private synchronized void fail(Thread thread, Throwable fault) {
    if (!markFailed()) {
      return;
    }
    try {
      write(line("fatal error on thread %s: %s".formatted(thread.getName(), fault)));
      fault.printStackTrace();
    } catch (Throwable noMemory) {
      write(outOfMemoryLine);
    }
  }

  /** Returns whether this is the first failure. Later ones mostly follow from it. */
  private synchronized boolean markFailed() {
    boolean first = !failed;
    failed = true;
    stopWithin(faultTimeoutNanos);
    return first;
  }

  private synchronized void stopWithin(long nanos) {
    long deadline = System.nanoTime() + nanos;
    if (!stopping || deadline - deadlineNanos < 0) {
      deadlineNanos = deadline;
    }
    stopping = true;
    notifyAll();
  }

  private synchronized boolean isOverdue() {
    return stopping && System.nanoTime() - deadlineNanos >= 0;
  }

  private void watch() {
    try {
      while (!isOverdue()) {
        probeHeap();
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException closed) {
      return;
    }
    markFailed();
    write(timeoutLine);
    halt();
  }

  /**
   * Notices a full heap even if Netty or Artemis swallowed the error. The JVM clears soft
   * references before it runs out, and the probe can be replaced only if there is room again.
   */
  private void probeHeap() {
    try {
      if (heapProbe.get() == null && !hasFailed()) {
        heapProbe = new SoftReference<>(new byte[HEAP_PROBE_BYTES]);
      }
    } catch (OutOfMemoryError e) {
      if (markFailed()) {
        write(outOfMemoryLine);
      }
    }
  }

  private synchronized boolean hasFailed() {
    return failed;
  }

  private void halt() {
    Runtime.getRuntime().halt(hasFailed() ? 1 : 0);
  }

  private void write(byte[] line) {
    try {
      stderr.write(line);
    } catch (IOException ignored) {
      // With standard error gone, the exit code is the only report left.
    }
  }

  private static byte[] line(String message) {
    return ("pims serve: " + message + System.lineSeparator()).getBytes(UTF_8);
  }
}
