package io.pims.server.channel;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bounded queue and the thread that empties it, so that whoever sends never blocks. */
public final class SendQueue implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SendQueue.class);
  private static final long MAX_BYTES = 32 << 20;

  /** Charged for each message, so that tiny ones are bounded too. */
  private static final int OVERHEAD_BYTES = 128;

  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(1);

  /** Transmits one message, on the queue's thread. May block. */
  @FunctionalInterface
  public interface Sender {
    void transmit(long to, byte[] message) throws Exception;
  }

  private static final class Entry {
    final Sender sender;
    final long to;
    final byte[] message;

    Entry(Sender sender, long to, byte[] message) {
      this.sender = sender;
      this.to = to;
      this.message = message;
    }
  }

  private static final Entry LAST = new Entry((to, message) -> {}, 0, new byte[0]);

  private final BlockingQueue<Entry> entries = new LinkedBlockingQueue<>();
  private final AtomicLong bytes = new AtomicLong();
  private final LongAdder dropped = new LongAdder();
  private final Thread thread;
  private volatile boolean closed;

  public SendQueue(String threadName) {
    thread = new Thread(this::run, threadName);
    thread.start();
  }

  /** Queues the message, or drops it if the queue is full or closed. */
  public void send(Sender sender, long to, byte[] message) {
    if (bytes.addAndGet(cost(message)) > MAX_BYTES || closed) {
      bytes.addAndGet(-cost(message));
      dropped.increment();
    } else {
      entries.add(new Entry(sender, to, message));
    }
  }

  public long dropped() {
    return dropped.sum();
  }

  /** Transmits what waits, for a second at most. */
  @Override
  public void close() {
    closed = true;
    entries.add(LAST);
    try {
      thread.join(DRAIN_LIMIT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    entries.removeIf(this::dropUnlessLast);
  }

  private boolean dropUnlessLast(Entry entry) {
    if (entry == LAST) {
      return false;
    }
    dropped.increment();
    return true;
  }

  private void run() {
    try {
      for (Entry entry = entries.take(); entry != LAST; entry = entries.take()) {
        transmit(entry);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void transmit(Entry entry) {
    try {
      entry.sender.transmit(entry.to, entry.message);
    } catch (Exception e) {
      dropped.increment();
      LOG.debug("Dropped a message for another server", e);
    }
    bytes.addAndGet(-cost(entry.message));
  }

  private static long cost(byte[] message) {
    return (long) message.length + OVERHEAD_BYTES;
  }
}
