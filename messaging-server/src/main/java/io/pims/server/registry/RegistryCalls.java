package io.pims.server.registry;

import io.micrometer.core.instrument.Counter;
import io.pims.registry.NameLostException;
import io.pims.registry.Registry;
import io.pims.registry.RegistryChange;
import io.pims.registry.RegistryException;
import io.pims.server.admin.metrics.Metrics;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls the registry on the writer's thread, and tells any thread whether it works. */
final class RegistryCalls {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryCalls.class);

  // How long one call may take before all who wait are told that the registry is unavailable. A
  // local file is never unreachable, and now and then it is rewritten.
  private static final Duration SHARED_PATIENCE = Duration.ofMillis(2500);
  private static final Duration EMBEDDED_PATIENCE = Duration.ofSeconds(15);
  private static final long PATIENCE_NANOS_PER_ROW = 500_000;

  final long patienceNanos;
  final CompletableFuture<String> nameLost = new CompletableFuture<>();

  private final Registry registry;
  private final Counter failures;
  private volatile boolean failing;

  /** When the call that is under way counts as hung; null between calls. */
  private volatile @Nullable Long hungAtNanos;

  RegistryCalls(Registry registry, Metrics metrics) {
    this.registry = registry;
    patienceNanos = (registry.isShared() ? SHARED_PATIENCE : EMBEDDED_PATIENCE).toNanos();
    failures = metrics.counter("registry.failures", "Calls that the registry failed");
  }

  <T> T call(long rows, Query<T> query) throws RegistryException {
    hungAtNanos = System.nanoTime() + patienceNanos + rows * PATIENCE_NANOS_PER_ROW;
    try {
      return query.run(registry);
    } finally {
      hungAtNanos = null;
    }
  }

  void write(List<RegistryChange> changes) throws RegistryException {
    long rows = changes.stream().mapToLong(RegistryChange::rows).sum();
    call(
        rows,
        registry -> {
          registry.write(changes);
          return rows;
        });
    noteSuccess();
  }

  /** {@code allWritten} is false while failed changes wait, which a heartbeat does not outweigh. */
  void heartbeat(boolean allWritten) {
    try {
      call(
          0,
          registry -> {
            registry.heartbeat();
            return registry;
          });
      if (allWritten) {
        noteSuccess();
      }
    } catch (RegistryException | RuntimeException e) {
      noteFailure(e);
    }
  }

  boolean isHung(long nowNanos) {
    Long hungAt = hungAtNanos;
    return hungAt != null && nowNanos - hungAt > 0;
  }

  boolean isFailing() {
    return failing;
  }

  private void noteSuccess() {
    if (failing) {
      LOG.info("The registry is back");
    }
    failing = false;
  }

  /** Our own faults come here too: with the writer's thread gone, everyone would wait for ever. */
  void noteFailure(Exception e) {
    if (e instanceof NameLostException) {
      nameLost.complete(e.getMessage());
    } else if (!failing && e instanceof RegistryException) {
      LOG.warn("The registry is unavailable: {}", e.getMessage());
    } else if (!failing) {
      LOG.error("A fault in the registry's work", e);
    }
    failing = true;
    failures.increment();
  }
}
