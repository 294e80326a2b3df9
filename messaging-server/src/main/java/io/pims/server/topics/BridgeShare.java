package io.pims.server.topics;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.activemq.artemis.core.server.Queue;

/**
 * Holds the topics to a quarter of a bridge's queue, so that the channel between servers always
 * finds room in it. For the publisher's thread alone.
 */
final class BridgeShare {
  private static final long MOST_MESSAGES = 8192;
  private static final long MOST_BYTES = 4 << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  /** Bridges that were waited for in vain, and are not waited for again until they move. */
  private final Set<Queue> stalled = Collections.newSetFromMap(new WeakHashMap<>());

  /** Waits out a burst. Returns false if the other server has stopped taking messages. */
  boolean awaitRoom(Queue bridge) {
    long start = System.nanoTime();
    while (bridge.getMessageCount() >= MOST_MESSAGES || bridge.getPersistentSize() >= MOST_BYTES) {
      if (stalled.contains(bridge) || System.nanoTime() - start > PATIENCE.toNanos()) {
        stalled.add(bridge);
        return false;
      }
      LockSupport.parkNanos(MILLISECONDS.toNanos(1));
    }
    stalled.remove(bridge);
    return true;
  }
}
