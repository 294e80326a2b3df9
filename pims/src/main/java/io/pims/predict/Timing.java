package io.pims.predict;

import java.time.Duration;

/**
 * The periods of prediction, in seconds.
 *
 * @param tick the time between engine steps
 * @param ta the time between an object's APUMs on the admin channel
 * @param ft how far ahead a predicted area of influence (PAI) reaches
 */
public record Timing(double tick, double ta, double ft) {
  public static Timing of(Duration tick, Duration ta, Duration ft) {
    return new Timing(tick.toNanos() / 1e9, ta.toNanos() / 1e9, ft.toNanos() / 1e9);
  }
}
