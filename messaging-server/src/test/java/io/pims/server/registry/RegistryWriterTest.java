package io.pims.server.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.registry.Registry;
import io.pims.registry.RegistryChange;
import io.pims.registry.RegistryException;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.ingress.Doorbell;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryWriterTest {
  private final List<String> outcomes = new ArrayList<>();

  @Test
  void workThatThrowsFailsAndTheNextIsServed(@TempDir Path folder) throws RegistryException {
    try (Metrics metrics = new Metrics();
        Registry registry = Registry.openEmbedded(folder);
        RegistryWriter writer = new RegistryWriter(registry, new Doorbell(), metrics)) {
      writer.submit(new Faulty());
      awaitOutcomes(writer, "write failed");

      writer.<String>ask(
          unused -> {
            throw new IllegalStateException("a query's own fault");
          },
          outcomes::add,
          () -> outcomes.add("query failed"));
      writer.ask(unused -> "answered", outcomes::add, () -> outcomes.add("not answered"));
      awaitOutcomes(writer, "write failed", "query failed", "answered");
      assertThat(metrics.read("registry.failures")).isEqualTo(2);
    }
  }

  private void awaitOutcomes(RegistryWriter writer, String... expected) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInSameThread()
        .untilAsserted(
            () -> {
              writer.reportOutcomes(System.nanoTime());
              assertThat(outcomes).containsExactly(expected);
            });
  }

  private final class Faulty implements Transaction {
    @Override
    public List<RegistryChange> changes(List<String> newIds) {
      throw new IllegalStateException("a transaction's own fault");
    }

    @Override
    public List<RegistryChange> undo() {
      return List.of();
    }

    @Override
    public void committed() {
      outcomes.add("written");
    }

    @Override
    public void failed() {
      outcomes.add("write failed");
    }
  }
}
