package io.pims.engine;

import io.pims.predict.Timing;
import java.time.Duration;

/** The engine's periods. Immutable: start from {@link #defaults}. */
public final class EngineSettings {
  private final Duration tick;
  private final Duration ta;
  private final Duration ft;

  private EngineSettings(Duration tick, Duration ta, Duration ft) {
    if (tick.isNegative() || tick.isZero()) {
      throw new IllegalArgumentException("tick must be above 0, got " + text(tick));
    }
    if (tick.compareTo(Duration.ofSeconds(1)) > 0) {
      throw new IllegalArgumentException(
          "tick must be at most 1s, or peers take this server for lost, got " + text(tick));
    }
    if (ta.compareTo(tick) < 0) {
      throw new IllegalArgumentException(
          "ta (" + text(ta) + ") must be at least one tick (" + text(tick) + ")");
    }
    if (ta.compareTo(ft) >= 0) {
      throw new IllegalArgumentException(
          "ta (" + text(ta) + ") must be shorter than ft (" + text(ft) + ")");
    }
    this.tick = tick;
    this.ta = ta;
    this.ft = ft;
  }

  /** A tick of 20 ms, {@code ta} of 10 s and {@code ft} of 20 s. */
  public static EngineSettings defaults() {
    return of(Duration.ofMillis(20), Duration.ofSeconds(10), Duration.ofSeconds(20));
  }

  /** Refuses periods that aren't in the order {@code 0 < tick <= ta < ft}. */
  public static EngineSettings of(Duration tick, Duration ta, Duration ft) {
    return new EngineSettings(tick, ta, ft);
  }

  /** The longest that the caller means to leave between calls of {@link Engine#tick}. */
  public Duration tick() {
    return tick;
  }

  /** The time between an object's reports to all servers. */
  public Duration ta() {
    return ta;
  }

  /** How far ahead a predicted area of influence reaches. One value holds for a whole cluster. */
  public Duration ft() {
    return ft;
  }

  Timing timing() {
    return Timing.of(tick, ta, ft);
  }

  private static String text(Duration duration) {
    long millis = duration.toMillis();
    return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
  }
}
