package io.pims.lab.experiment.scale;

import io.pims.lab.failure.FailureException;
import io.pims.lab.load.LoadTarget;
import io.pims.lab.metrics.MetricsScrape;
import io.pims.lab.metrics.StatusClient;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;

/** The running totals of the generator and of each server, at one end of the measured time. */
record CounterSnapshot(
    long atNanos,
    long updates,
    Duration generatorCpu,
    List<CompletableFuture<MetricsScrape>> servers) {

  /** Starts the scrapes without waiting for them, so that the load stays on schedule. */
  static CounterSnapshot take(
      StatusClient statusClient, LoadTarget target, DeliveryRecorder recorder) {
    return new CounterSnapshot(
        System.nanoTime(),
        recorder.updates.sum(),
        ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO),
        target.servers().stream().map(statusClient::read).toList());
  }

  /** A meter's rate, summed over the servers. */
  double perSecondSince(CounterSnapshot earlier, String meter) {
    try {
      return IntStream.range(0, servers.size())
          .mapToDouble(
              server ->
                  servers
                      .get(server)
                      .join()
                      .perSecondSince(earlier.servers.get(server).join(), meter))
          .sum();
    } catch (CompletionException e) {
      throw new FailureException(
          "could not read a server's /metrics: " + StatusClient.explain(e), e);
    }
  }
}
