package io.pims.server.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Bounds what all clients' input takes together, as each one's own bound times their number is far
 * more than a heap. Unfinished and waiting messages each have the limit. Thread-safe.
 */
final class InputMemory {
  /** What any connection may hold uncounted, so that ordinary traffic never comes here. */
  static final int FREE_BYTES = 4096;

  private final long mostBytes;
  private final long mostMessageBytes;
  private final AtomicLong waitingBytes = new AtomicLong();

  /** Oldest first, each under what hangs its connection up. */
  private final Map<Consumer<Refusal>, Long> unfinished = new LinkedHashMap<>();

  private long unfinishedBytes;

  InputMemory(Limits limits) {
    mostBytes = limits.get(Limit.TOTAL_INPUT_BYTES);
    mostMessageBytes = limits.get(Limit.MESSAGE_BYTES);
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
    long bytes = Math.min(received, mostMessageBytes);
    List<Consumer<Refusal>> evicted = new ArrayList<>();
    synchronized (this) {
      Long before = bytes == 0 ? unfinished.remove(hangUp) : unfinished.put(hangUp, bytes);
      unfinishedBytes += bytes - requireNonNullElse(before, 0L);
      while (unfinishedBytes > mostBytes && unfinished.size() > 1) {
        Consumer<Refusal> oldest = unfinished.keySet().iterator().next();
        unfinishedBytes -= requireNonNull(unfinished.remove(oldest));
        evicted.add(oldest);
      }
    }
    evicted.forEach(
        oldest -> oldest.accept(refusal("unfinished messages, and this one is the oldest")));
  }

  Refusal refusal(String what) {
    return new Refusal(
        Limit.TOTAL_INPUT_BYTES, "this server holds at most " + mostBytes + " bytes of " + what);
  }
}
