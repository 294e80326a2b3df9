package io.pims.server.admin.map;

import io.micrometer.core.instrument.Timer;
import io.pims.engine.tick.Pipeline;
import io.pims.server.admin.metrics.Metrics;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Makes snapshots on the engine's thread, between ticks and only on request. However many watch, it
 * takes at most a tenth of that thread's time.
 */
public final class MapSnapshotter {
  private static final int REST_PER_WORK = 9;

  record Job(PictureRequest request, Consumer<MapSnapshot> onDone) {}

  private final Pipeline<?> engine;
  private final double ftSeconds;
  private final Timer snapshotTime;

  /** Bounded: each watcher has at most one job waiting. */
  private final Queue<Job> jobs = new ConcurrentLinkedQueue<>();

  private long restUntilNanos = System.nanoTime();

  public MapSnapshotter(Pipeline<?> engine, Duration ft, Metrics metrics) {
    this.engine = engine;
    ftSeconds = ft.toNanos() / 1e9;
    snapshotTime =
        metrics.timer("map.survey", "Time that the engine's thread spent on a picture for the map");
  }

  /** Makes at most one snapshot. Call on the engine's thread, after a tick. */
  public void serve() {
    if (jobs.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    Job job = start - restUntilNanos < 0 ? null : jobs.poll();
    if (job != null) {
      MapSnapshot snapshot = new MapSnapshot(engine, job.request(), ftSeconds);
      long work = System.nanoTime() - start;
      restUntilNanos = start + work + REST_PER_WORK * work;
      snapshotTime.record(work, TimeUnit.NANOSECONDS);
      job.onDone().accept(snapshot);
    }
  }

  void submit(Job job) {
    jobs.add(job);
  }

  void withdraw(Job job) {
    jobs.remove(job);
  }
}
