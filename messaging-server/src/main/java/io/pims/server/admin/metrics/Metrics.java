package io.pims.server.admin.metrics;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.pims.wire.Limit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** One server's meters. Each part of the server names its own; any thread may use them. */
public final class Metrics implements AutoCloseable {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<Limit, Counter> limitsHit = new EnumMap<>(Limit.class);

  /** Keeps the counters' sources alive, since Micrometer holds them only weakly. */
  private final List<LongSupplier> sources = new CopyOnWriteArrayList<>();

  public Metrics() {
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    for (Limit limit : Limit.values()) {
      limitsHit.put(limit, counter("limits.hit", "Refusals at a limit", "limit", limit.key()));
    }
  }

  public Counter counter(String name, String help, String... labels) {
    return Counter.builder("pims." + name).description(help).tags(labels).register(registry);
  }

  /** A counter kept elsewhere. The source is read on the thread that scrapes. */
  public void counter(String name, String help, LongSupplier source, String... labels) {
    sources.add(source);
    FunctionCounter.builder("pims." + name, source, s -> (double) s.getAsLong())
        .description(help)
        .tags(labels)
        .register(registry);
  }

  /** The source is read on the thread that scrapes. */
  public void gauge(String name, String help, LongSupplier source) {
    Gauge.builder("pims." + name, source::getAsLong).description(help).register(registry);
  }

  public Timer timer(String name, String help) {
    return Timer.builder("pims." + name).description(help).register(registry);
  }

  public void limitHit(Limit limit) {
    requireNonNull(limitsHit.get(limit)).increment();
  }

  /** A gauge's value, or the count of a counter or timer, summed over its labels. */
  public double read(String name) {
    return registry.get("pims." + name).meters().stream()
        .mapToDouble(meter -> meter.measure().iterator().next().getValue())
        .sum();
  }

  /** All the time that a timer has recorded. */
  public double readSeconds(String name) {
    return registry.get("pims." + name).timer().totalTime(TimeUnit.SECONDS);
  }

  /** Everything, as Prometheus text. */
  public String scrape() {
    return registry.scrape();
  }

  @Override
  public void close() {
    registry.close();
  }
}
