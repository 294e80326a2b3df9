package io.pims.benchmarks.match;

import java.util.Arrays;

/** Times the many small cases for which a JMH fork each would take too long. */
final class Stopwatch {
  private static final int RUNS = 5;
  private static final long RUN_NANOS = 60_000_000;

  private Stopwatch() {}

  /** Warms up for as long as it then measures, and returns the median of five runs. */
  static double millis(Runnable work) {
    for (long start = System.nanoTime(); System.nanoTime() - start < RUNS * RUN_NANOS; ) {
      work.run();
    }
    double[] runs = new double[RUNS];
    Arrays.setAll(runs, run -> meanMillis(work));
    Arrays.sort(runs);
    return runs[RUNS / 2];
  }

  private static double meanMillis(Runnable work) {
    long start = System.nanoTime();
    int times = 0;
    do {
      work.run();
      times++;
    } while (System.nanoTime() - start < RUN_NANOS);
    return (System.nanoTime() - start) / 1e6 / times;
  }
}
