package io.pims.server.channel.corba;

import io.pims.server.net.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.omg.CORBA.BooleanHolder;
import org.omg.CORBA.SystemException;
import org.omg.CORBA.TCKind;
import org.omg.CosEventComm.Disconnected;
import org.omg.CosNotification.StructuredEvent;
import org.omg.CosNotifyComm.SequencePushConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One lane to one server: a thread that takes events from its queue in the Notification Service,
 * and pushes as many as wait in one call. The service's own push suppliers bound no bytes, retry on
 * their own, and send batches of any size.
 */
final class LanePusher {
  static final int MOST_MESSAGES = 32_768;

  private static final Logger LOG = LoggerFactory.getLogger(LanePusher.class);
  private static final long MOST_BYTES = 16 << 20;

  /** A push takes no further event once it is this large. */
  private static final int PUSH_BYTES = 256 << 10;

  private static final int HEADER_BYTES = 200;

  private final NotificationService.LaneQueue subscription;
  private final SequencePushConsumer consumer;
  private final Runnable onFailure;
  private final Thread thread;
  private final AtomicLong waitingBytes = new AtomicLong();
  private final AtomicInteger waitingMessages = new AtomicInteger();

  LanePusher(
      String name,
      NotificationService.LaneQueue subscription,
      SequencePushConsumer consumer,
      Runnable onFailure) {
    this.subscription = subscription;
    this.consumer = consumer;
    this.onFailure = onFailure;
    thread = new Thread(this::run, name);
    thread.start();
  }

  /** Counts a message that is about to be queued, unless the queue is full. */
  boolean admit(byte[] message) {
    if (waitingBytes.get() >= MOST_BYTES || waitingMessages.get() >= MOST_MESSAGES) {
      return false;
    }
    waitingBytes.addAndGet(message.length);
    waitingMessages.incrementAndGet();
    return true;
  }

  /** How many messages the other server has not confirmed. */
  int waiting() {
    return waitingMessages.get();
  }

  /** Discards the queue. A push that is under way goes on. */
  void cancel() {
    subscription.cancel();
    // Interrupt after cancelling: a push may swallow the interrupt, and the thread would then wait
    // at a live queue for ever.
    thread.interrupt();
  }

  void awaitEnd() {
    Waits.join(thread);
  }

  private void run() {
    try {
      while (true) {
        StructuredEvent first = subscription.queue().pull_structured_event();
        // The service swallows an interrupt, and returns an event without a body.
        if (first.remainder_of_body.type().kind() == TCKind.tk_null) {
          return;
        }
        pushFrom(first);
      }
    } catch (Disconnected | SystemException e) {
      LOG.debug("{} has ended: {}", thread.getName(), e.toString());
    } finally {
      consumer._release();
      onFailure.run();
    }
  }

  private void pushFrom(StructuredEvent first) throws Disconnected {
    List<StructuredEvent> events = new ArrayList<>();
    BooleanHolder more = new BooleanHolder(true);
    long bytes = 0;
    for (StructuredEvent next = first;
        more.value;
        next = subscription.queue().try_pull_structured_event(more)) {
      events.add(next);
      bytes += ChannelEvents.message(next).length;
      if (bytes + (long) events.size() * HEADER_BYTES >= PUSH_BYTES) {
        break;
      }
    }
    consumer.push_structured_events(events.toArray(StructuredEvent[]::new));
    waitingBytes.addAndGet(-bytes);
    waitingMessages.addAndGet(-events.size());
  }
}
