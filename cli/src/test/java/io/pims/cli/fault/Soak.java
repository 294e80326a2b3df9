package io.pims.cli.fault;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.client.ClientOptions;
import io.pims.testing.DatabaseServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Run by {@code scripts/soak}, not with the tests. Clients come and go on three servers, and each
 * minute one of two is killed. The third lives throughout, and must not grow.
 */
class Soak {
  private static final int MINUTES = Integer.getInteger("pims.minutes", 20);
  private static final int WALKERS = 45;
  private static final int SURVIVOR = 0;

  private record Footprint(double heapMiB, double threads) {}

  @Test
  @Timeout(value = 7, unit = TimeUnit.DAYS)
  void viewsStayExactAndTheSurvivorStaysFlat(@TempDir Path folder) throws Exception {
    List<Footprint> footprints = new ArrayList<>();
    try (DatabaseServer database = DatabaseServer.start();
        ChildCluster servers = serversOn(database.newDatabaseUrl(), folder);
        WanderingClients crowd = new WanderingClients()) {
      servers.startAll();
      AtomicInteger joined = new AtomicInteger();
      Runnable join =
          () -> {
            int n = joined.incrementAndGet();
            crowd.join(servers.urls(n % 3, (n + 1) % 3, (n + 2) % 3), ClientOptions.defaults());
          };
      IntStream.range(0, WALKERS).forEach(i -> join.run());
      System.out.println("minute,clients_so_far,reconnects,heap_mib,threads");
      for (int minute = 1; minute <= MINUTES; minute++) {
        long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        servers.kill(1 + minute % 2);
        servers.launch(1 + minute % 2);
        await()
            .forever()
            .pollInSameThread()
            .pollInterval(Duration.ofMillis(500))
            .until(
                () -> {
                  crowd.awaitConnected();
                  crowd.dismissOldest();
                  join.run();
                  return System.nanoTime() - end > 0;
                });
        servers.awaitFormed();
        crowd.assertExact();
        Footprint now = measure(servers);
        footprints.add(now);
        System.out.printf(
            Locale.ROOT,
            "%d,%d,%d,%.1f,%.0f%n",
            minute,
            joined.get(),
            crowd.reconnects.get(),
            now.heapMiB(),
            now.threads());
      }
    }
    assertFlat(footprints.stream().map(Footprint::heapMiB).toList());
    assertFlat(footprints.stream().map(Footprint::threads).toList());
  }

  /** Caches and pools swell and shrink, so this compares the means of the two halves. */
  private static void assertFlat(List<Double> samples) {
    int half = samples.size() / 2;
    assertThat(mean(samples.subList(half, samples.size())))
        .isLessThan(1.1 * mean(samples.subList(0, half)));
  }

  private static double mean(List<Double> samples) {
    return samples.stream().mapToDouble(sample -> sample).average().orElseThrow();
  }

  private static ChildCluster serversOn(String url, Path folder) {
    return new ChildCluster(
        folder,
        3,
        server -> List.of("--db", url, "--channel", System.getProperty("pims.channel", "jms")));
  }

  /** A class histogram collects the garbage first, and ends with the total of what lives. */
  private static Footprint measure(ChildCluster servers) throws IOException, InterruptedException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Process histogram =
        new ProcessBuilder(
                jcmd.toString(), "" + servers.process(SURVIVOR).pid(), "GC.class_histogram")
            .start();
    String text = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
    double bytes = Double.parseDouble(text.substring(text.lastIndexOf(' ')));
    return new Footprint(bytes / (1 << 20), servers.metric(SURVIVOR, "jvm_threads_live_threads"));
  }
}
