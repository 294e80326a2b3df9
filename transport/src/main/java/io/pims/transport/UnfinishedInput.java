package io.pims.transport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Bounds the memory that many connections' unfinished messages take together. Past the bound, the
 * connection with the oldest message is evicted, unless it is the only one. Thread-safe.
 *
 * @param <C> stands for a connection
 */
public final class UnfinishedInput<C> {
  /** What any connection may hold uncounted, so that ordinary messages never take the lock. */
  public static final int FREE_BYTES = 4096;

  private final long mostBytes;
  private final Consumer<C> evict;
  private final Map<C, Long> oldestFirst = new LinkedHashMap<>();
  private long totalBytes;

  /** {@code evict} runs on the thread of the connection that needs the room. */
  public UnfinishedInput(long mostBytes, Consumer<C> evict) {
    this.mostBytes = mostBytes;
    this.evict = evict;
  }

  /** Sets what one connection holds. With 0 its age starts anew. */
  public void hold(C connection, long bytes) {
    List<C> evicted = new ArrayList<>();
    synchronized (this) {
      Long before =
          bytes == 0 ? oldestFirst.remove(connection) : oldestFirst.put(connection, bytes);
      totalBytes += bytes - requireNonNullElse(before, 0L);
      while (totalBytes > mostBytes && oldestFirst.size() > 1) {
        C oldest = oldestFirst.keySet().iterator().next();
        totalBytes -= requireNonNull(oldestFirst.remove(oldest));
        evicted.add(oldest);
      }
    }
    evicted.forEach(evict);
  }
}
