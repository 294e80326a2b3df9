package io.pims.server.loop;

import io.micrometer.core.instrument.Counter;
import io.pims.link.LinkMessage;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.channel.Receiver;
import io.pims.server.ingress.Doorbell;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * Messages from peers that wait for the engine. What doesn't fit shows as a gap, and is repaired.
 */
public final class PeerInbox implements Receiver {
  private static final long MOST_BYTES = 64 << 20;
  private static final int BYTES_TO_HOLD_A_MESSAGE = 64;

  private final Queue<byte[]> messages = new ConcurrentLinkedQueue<>();
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicBoolean urgent = new AtomicBoolean();
  private final Doorbell doorbell;
  private final Counter dropped;

  public PeerInbox(Doorbell doorbell, Metrics metrics) {
    this.doorbell = doorbell;
    dropped = metrics.counter("channel.received.dropped", "Messages from peers that found no room");
  }

  @Override
  public void receive(byte[] message) {
    if (bytes.addAndGet(weight(message)) > MOST_BYTES) {
      bytes.addAndGet(-weight(message));
      dropped.increment();
      return;
    }
    messages.add(message);
    if (LinkMessage.isUrgent(message)) {
      urgent.set(true);
      doorbell.ring();
    }
  }

  /** Whether an urgent message has come since the last call. */
  boolean takeUrgency() {
    return urgent.getAndSet(false);
  }

  /**
   * Takes only what waits now, so that a busy peer can't keep the engine from its clients. Returns
   * false if {@code engine} said that it had no room for more.
   */
  boolean drainTo(Predicate<byte[]> engine) {
    long left = bytes.get();
    for (byte[] message; left > 0 && (message = messages.poll()) != null; ) {
      left -= weight(message);
      bytes.addAndGet(-weight(message));
      if (!engine.test(message)) {
        doorbell.ring();
        return false;
      }
    }
    return true;
  }

  private static long weight(byte[] message) {
    return (long) BYTES_TO_HOLD_A_MESSAGE + message.length;
  }
}
