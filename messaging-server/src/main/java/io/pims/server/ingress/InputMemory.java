package io.pims.server.ingress;

import io.pims.transport.UnfinishedInput;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Bounds what all clients' input takes together, as each one's own bound times their number is far
 * more than a heap. Unfinished and waiting messages each have the limit. Thread-safe.
 */
final class InputMemory {
  static final int FREE_BYTES = UnfinishedInput.FREE_BYTES;

  private final long mostBytes;
  private final long mostMessageBytes;
  private final AtomicLong waitingBytes = new AtomicLong();
  private final UnfinishedInput<Consumer<Refusal>> unfinished;

  InputMemory(Limits limits) {
    mostBytes = limits.get(Limit.TOTAL_INPUT_BYTES);
    mostMessageBytes = limits.get(Limit.MESSAGE_BYTES);
    unfinished =
        new UnfinishedInput<>(
            mostBytes,
            oldest -> oldest.accept(refusal("unfinished messages, and this one is the oldest")));
  }

  /** One inbox's content has changed in size. */
  void waiting(long before, long after) {
    if (before > FREE_BYTES || after > FREE_BYTES) {
      waitingBytes.addAndGet(Math.max(after, FREE_BYTES) - Math.max(before, FREE_BYTES));
    }
  }

  boolean isFull() {
    return waitingBytes.get() > mostBytes;
  }

  /** Those who have taken longest over a message make room for the others. */
  void unfinished(Consumer<Refusal> hangUp, long received) {
    // Past the limit on one message, a gateway throws the rest away.
    unfinished.hold(hangUp, Math.min(received, mostMessageBytes));
  }

  Refusal refusal(String what) {
    return new Refusal(
        Limit.TOTAL_INPUT_BYTES, "this server holds at most " + mostBytes + " bytes of " + what);
  }
}
