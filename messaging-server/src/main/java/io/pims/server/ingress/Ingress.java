package io.pims.server.ingress;

import io.micrometer.core.instrument.Counter;
import io.pims.server.admin.metrics.Metrics;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Makes one server's inboxes, and holds what they have in common. Thread-safe. */
public final class Ingress {
  final InputMemory memory;
  final LongSupplier clock;
  final Counter movesReceived;
  private final Counter movesOverwritten;
  private final Metrics metrics;

  /** {@code clock} gives nanoseconds. */
  public Ingress(Limits limits, Metrics metrics, LongSupplier clock) {
    this.metrics = metrics;
    this.clock = clock;
    memory = new InputMemory(limits);
    movesReceived = metrics.counter("moves.received", "Moves that clients sent");
    movesOverwritten =
        metrics.counter("inward.dropped", "Moves overwritten before a tick took them");
  }

  /**
   * An empty inbox.
   *
   * @param setReading is asked to stop submitting while the inbox is full, and to go on
   * @param attention is told of each input, and whether it can't wait for the next tick
   */
  public Inbox newInbox(Consumer<Boolean> setReading, Consumer<Boolean> attention) {
    return new Inbox(this, setReading, attention);
  }

  public void countOverwrittenMoves(int count) {
    movesOverwritten.increment(count);
  }

  void count(Refusal refusal) {
    if (refusal.limit() != null) {
      metrics.limitHit(refusal.limit());
    }
  }
}
