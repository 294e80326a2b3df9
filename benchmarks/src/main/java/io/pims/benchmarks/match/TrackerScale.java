package io.pims.benchmarks.match;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.openjdk.jmh.runner.RunnerException;

/** {@code scripts/bench match-scale}: the uniform scene at two sizes and one density. */
public final class TrackerScale {
  private static final String MATCHER = "tiled-clt";

  private TrackerScale() {}

  public static void main(String[] args) throws IOException, RunnerException {
    System.out.println("objects,ns_per_move,heap_bytes_per_object,allocated_bytes_per_move,pairs");
    for (int size : new int[] {60_000, 600_000}) {
      Recording recording = MatchScene.UNIFORM.record(size);
      TrackerComparison.compare(
          MATCHER,
          TrackerComparison.countsByStep(Contender.named(MATCHER, recording)),
          TrackerComparison.countsByStep(new RebuiltGrid(recording)));
      double nanos = StepBenchmark.nanosPerStep(MATCHER, recording.save()) / size;

      long heapBefore = heapInUse();
      Contender contender = Contender.named(MATCHER, recording);
      allocatedInOneRound(contender);
      allocatedInOneRound(contender);
      double allocated = allocatedInOneRound(contender) / ((double) size * recording.steps.size());
      long heap = (heapInUse() - heapBefore) / size;
      System.out.printf(
          Locale.ROOT,
          "%d,%.1f,%d,%.5f,%d%n",
          size,
          nanos,
          heap,
          allocated,
          contender.counts().pairs());
    }
  }

  private static long allocatedInOneRound(Contender contender) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < contender.recording.steps.size(); i++) {
      contender.step();
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  private static long heapInUse() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
