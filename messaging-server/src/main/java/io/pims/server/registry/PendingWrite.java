package io.pims.server.registry;

import io.pims.registry.RegistryChange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Changes that are written together or not at all.
 *
 * @param sinceNanos when the oldest of them was made
 * @param request null if nobody waits for them
 */
record PendingWrite(List<RegistryChange> changes, long sinceNanos, @Nullable Request request) {
  /** A transaction, and the ticket by which its client is told of it. */
  record Request(Transaction transaction, Outcomes.Ticket ticket, long sinceNanos) {}

  static PendingWrite unattended(RegistryChange change, long sinceNanos) {
    return new PendingWrite(List.of(change), sinceNanos, null);
  }

  long rows() {
    return changes.stream().mapToLong(RegistryChange::rows).sum();
  }
}
