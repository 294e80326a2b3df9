package io.pims.cli.experiment.scale;

import io.pims.cli.exit.FailureException;
import io.pims.cli.load.Venue;
import io.pims.cli.status.Probe;
import io.pims.cli.status.Reading;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;

/** The running totals of the generator and of each server, at one end of the measured time. */
record Snapshot(
    long atNanos, long updates, Duration generatorCpu, List<CompletableFuture<Reading>> servers) {

  /** Doesn't wait for the servers' answers. */
  static Snapshot take(Probe probe, Venue venue, Tally tally) {
    return new Snapshot(
        System.nanoTime(),
        tally.updates.sum(),
        ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO),
        venue.servers().stream().map(probe::read).toList());
  }

  /** A meter's rate, summed over the servers. */
  double perSecondSince(Snapshot earlier, String meter) {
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
      throw new FailureException("could not read a server's /metrics: " + Probe.explain(e), e);
    }
  }
}
