package io.pims.server.admin.map;

import io.micrometer.core.instrument.Timer;
import io.pims.engine.Engine;
import io.pims.server.admin.metrics.Metrics;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Makes surveys on the engine's thread, between ticks and only on request. However many watch, it
 * takes at most a tenth of that thread's time.
 */
public final class Surveyor {
  private static final int REST_PER_WORK = 9;

  record Request(Ask ask, Consumer<Survey> onDone) {}

  private final Engine engine;
  private final double ftSeconds;
  private final Timer surveyTime;

  /** Each watcher has at most one in it. */
  private final Queue<Request> requests = new ConcurrentLinkedQueue<>();

  private long restUntilNanos = System.nanoTime();

  public Surveyor(Engine engine, Duration ft, Metrics metrics) {
    this.engine = engine;
    ftSeconds = ft.toNanos() / 1e9;
    surveyTime =
        metrics.timer("map.survey", "Time that the engine's thread spent on a picture for the map");
  }

  /** On the engine's thread, after a tick. */
  public void serve() {
    if (requests.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    Request request = start - restUntilNanos < 0 ? null : requests.poll();
    if (request != null) {
      Survey survey = new Survey(engine, request.ask(), ftSeconds);
      long work = System.nanoTime() - start;
      restUntilNanos = start + work + REST_PER_WORK * work;
      surveyTime.record(work, TimeUnit.NANOSECONDS);
      request.onDone().accept(survey);
    }
  }

  void submit(Request request) {
    requests.add(request);
  }

  void withdraw(Request request) {
    requests.remove(request);
  }
}
