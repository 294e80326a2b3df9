package io.pims.server.channel;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bounded queue and the thread that empties it, so that whoever sends never blocks. */
public final class Outbox implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final long MAX_BYTES = 32 << 20;

  /** Charged for each message, so that tiny ones are bounded too. */
  private static final int OVERHEAD_BYTES = 128;

  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(1);

  /** Carries one message, on the outbox's thread. May block. */
  @FunctionalInterface
  public interface Carrier {
    void carry(long to, byte[] message) throws Exception;
  }

  private static final class Letter {
    final Carrier carrier;
    final long to;
    final byte[] message;

    Letter(Carrier carrier, long to, byte[] message) {
      this.carrier = carrier;
      this.to = to;
      this.message = message;
    }
  }

  private static final Letter LAST = new Letter((to, message) -> {}, 0, new byte[0]);

  private final BlockingQueue<Letter> letters = new LinkedBlockingQueue<>();
  private final AtomicLong bytes = new AtomicLong();
  private final LongAdder dropped = new LongAdder();
  private final Thread thread;
  private volatile boolean closed;

  public Outbox(String threadName) {
    thread = new Thread(this::run, threadName);
    thread.start();
  }

  /** Queues the message, or drops it if the outbox is full or closed. */
  public void send(Carrier carrier, long to, byte[] message) {
    if (bytes.addAndGet(cost(message)) > MAX_BYTES || closed) {
      bytes.addAndGet(-cost(message));
      dropped.increment();
    } else {
      letters.add(new Letter(carrier, to, message));
    }
  }

  public long dropped() {
    return dropped.sum();
  }

  /** Carries what waits, for a second at most. */
  @Override
  public void close() {
    closed = true;
    letters.add(LAST);
    try {
      thread.join(DRAIN_LIMIT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    letters.removeIf(this::dropUnlessLast);
  }

  private boolean dropUnlessLast(Letter letter) {
    if (letter == LAST) {
      return false;
    }
    dropped.increment();
    return true;
  }

  private void run() {
    try {
      for (Letter letter = letters.take(); letter != LAST; letter = letters.take()) {
        carry(letter);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void carry(Letter letter) {
    try {
      letter.carrier.carry(letter.to, letter.message);
    } catch (Exception e) {
      dropped.increment();
      LOG.debug("Dropped a message for another server", e);
    }
    bytes.addAndGet(-cost(letter.message));
  }

  private static long cost(byte[] message) {
    return (long) message.length + OVERHEAD_BYTES;
  }
}
