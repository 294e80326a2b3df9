package io.pims.server.placement;

import static java.util.Objects.requireNonNull;

import io.pims.registry.Registry;
import io.pims.replication.Replication;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.session.Hub;
import io.pims.server.timer.Timers;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Keeps persistent objects in the world when their server goes, by claiming their sessions in the
 * shared registry. A stopping server says so, and its objects are handed over without a leave. Any
 * other counts as gone once it is no peer and its heartbeats in the registry have stopped.
 */
public final class Adoptions {
  private static final Duration STEP = Duration.ofMillis(250);
  private static final long POLL_NANOS = TimeUnit.SECONDS.toNanos(2);

  private record SignOfLife(String value, long sinceNanos) {}

  private final Hub hub;
  private final Replication replication;
  private final RegistryWriter registry;
  private final Places places;
  private final Timers timers;
  private final long goneAfterNanos;

  /** By name, for the other servers that hold objects. */
  private Map<String, SignOfLife> signs = Map.of();

  private long polledAtNanos;
  private boolean isPolling;

  /** {@code goneAfter} is how long a server has to come back and take up its own objects. */
  public Adoptions(
      Hub hub,
      Replication replication,
      RegistryWriter registry,
      Places places,
      Timers timers,
      Duration goneAfter) {
    this.hub = hub;
    this.replication = replication;
    this.registry = registry;
    this.places = places;
    this.timers = timers;
    goneAfterNanos = goneAfter.toNanos();
    polledAtNanos = timers.nowNanos();
  }

  public void start() {
    timers.repeat(STEP, this::step);
  }

  private void step() {
    if (hub.isDraining()) {
      return;
    }
    places
        .matching(place -> replication.isRetiring(place.engine()))
        .forEach(place -> hub.adoptSessionsOf(place.name()));
    if (!isPolling && timers.nowNanos() - polledAtNanos >= POLL_NANOS) {
      isPolling = true;
      polledAtNanos = timers.nowNanos();
      // Nobody can send a heartbeat while the registry is down, so that time doesn't count.
      registry.ask(Registry::signsOfLife, this::judge, () -> judge(Map.of()));
    }
  }

  private void judge(Map<String, String> latest) {
    isPolling = false;
    Map<String, SignOfLife> next = new HashMap<>();
    latest.forEach(
        (name, value) -> {
          SignOfLife last = signs.get(name);
          boolean isSilent = last != null && last.value().equals(value) && !isPeer(name);
          SignOfLife sign =
              isSilent ? requireNonNull(last) : new SignOfLife(value, timers.nowNanos());
          next.put(name, sign);
          if (timers.nowNanos() - sign.sinceNanos() >= goneAfterNanos) {
            hub.adoptSessionsOf(name);
          }
        });
    signs = next;
  }

  private boolean isPeer(String name) {
    return !places
        .matching(place -> place.name().equals(name) && replication.isUp(place.engine()))
        .isEmpty();
  }
}
