package io.pims.server.topics;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.pims.server.broker.TopicSubscription;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * Holds the topics to a quarter of a link's queue, so that the channel between servers always finds
 * room in it. For the publisher's thread alone.
 */
final class LinkShare {
  private static final long MOST_MESSAGES = 8192;
  private static final long MOST_BYTES = 4 << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  /**
   * The queues that were waited for in vain. They are not waited for again until they have room.
   */
  private final Set<Object> stalled = Collections.newSetFromMap(new WeakHashMap<>());

  /** Waits out a burst. Returns false if the other server has stopped taking messages. */
  boolean awaitRoom(TopicSubscription remote) {
    Object link = remote.queueKey();
    long start = System.nanoTime();
    while (remote.waitingMessages() >= MOST_MESSAGES || remote.waitingBytes() >= MOST_BYTES) {
      if (stalled.contains(link) || System.nanoTime() - start > PATIENCE.toNanos()) {
        stalled.add(link);
        return false;
      }
      LockSupport.parkNanos(MILLISECONDS.toNanos(1));
    }
    stalled.remove(link);
    return true;
  }
}
