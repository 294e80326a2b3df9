package io.pims.match;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntConsumer;

/** Shares work out to a caller's executor. */
final class Jobs {
  private Jobs() {}

  /** Runs the jobs numbered from 0 and waits for them all. Then throws what one of them threw. */
  static void runAll(Executor executor, int count, IntConsumer job) {
    CompletableFuture<?>[] jobs = new CompletableFuture<?>[count];
    for (int i = 0; i < count; i++) {
      int number = i;
      jobs[i] =
          CompletableFuture.runAsync(() -> job.accept(number), task -> submit(executor, task));
    }
    try {
      CompletableFuture.allOf(jobs).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw e;
    }
  }

  /** Runs a refused job here, as giving up halfway would leave the others running. */
  private static void submit(Executor executor, Runnable task) {
    try {
      executor.execute(task);
    } catch (RejectedExecutionException e) {
      task.run();
    }
  }
}
