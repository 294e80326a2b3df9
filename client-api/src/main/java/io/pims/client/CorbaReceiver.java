package io.pims.client;

import io.pims.idl.Batch;
import io.pims.idl.CallbackOperations;
import io.pims.idl.Fault;
import io.pims.wire.Delivery;
import io.pims.wire.corba.IdlDeliveries;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the batches that come as pushes and as replies back into the session's one stream. */
final class CorbaReceiver implements CallbackOperations {
  /** With more deliveries ready, a push is delayed, so that updates merge in the server. */
  private static final int ROOM_DELIVERIES = 4096;

  /** Well within the time after which the server would take this client for gone. */
  private static final long LONGEST_HOLD_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** About a server's default backlog for one client. */
  private static final int MOST_DELIVERIES = 400_000;

  private final Map<Long, List<Delivery>> early = new HashMap<>();
  private final Deque<Delivery> ready = new ArrayDeque<>();
  private long next;
  private int held;
  private long heardAtNanos = System.nanoTime();
  private boolean ended;
  private @Nullable IOException failure;

  /** The welcome comes before every batch. */
  void welcome(Delivery.Welcome welcome) {
    add(0, List.of(welcome));
  }

  /** A reply: its batch, and then the answer to its call, if that has one. */
  void add(Batch batch, Delivery... answer) {
    add(
        batch.number,
        Stream.concat(Stream.of(batch.deliveries).map(IdlDeliveries::delivery), Stream.of(answer))
            .toList());
  }

  /** A refusal changed nothing, so it has no place among the batches. */
  synchronized void refused(Delivery.Error error) {
    ready.add(error);
    held++;
    notifyAll();
  }

  @Override
  public synchronized void push(Batch batch) {
    heardAtNanos = System.nanoTime();
    if (batch.number > 0) {
      add(batch);
    }
    try {
      for (long start = System.nanoTime(), left = LONGEST_HOLD_NANOS;
          ready.size() > ROOM_DELIVERIES && !ended && left > 0;
          left = LONGEST_HOLD_NANOS - (System.nanoTime() - start)) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized void ended(Fault why) {
    if (!ended) {
      refused(IdlDeliveries.error(null, why));
      end(null);
    }
  }

  /** The stream ends after what is ready, in a failure if one is given. */
  synchronized void end(@Nullable IOException cause) {
    if (!ended) {
      ended = true;
      failure = cause;
      notifyAll();
    }
  }

  synchronized boolean hasEnded() {
    return ended;
  }

  /**
   * Waits up to {@code quietNanos} of silence, and returns whether {@link #take} has something or
   * the stream has ended.
   */
  synchronized boolean awaitDelivery(long quietNanos) throws InterruptedIOException {
    try {
      while (ready.isEmpty() && !ended) {
        long left = quietNanos - (System.nanoTime() - heardAtNanos);
        if (left <= 0) {
          heardAtNanos = System.nanoTime();
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  /** Null at the end of the stream. */
  synchronized @Nullable Delivery take() throws IOException {
    if (ready.isEmpty()) {
      if (failure != null) {
        throw failure;
      }
      return null;
    }
    held--;
    if (ready.size() == ROOM_DELIVERIES) {
      notifyAll();
    }
    return ready.remove();
  }

  private synchronized void add(long number, List<Delivery> deliveries) {
    if (held > MOST_DELIVERIES) {
      end(new IOException("the listener is more than " + MOST_DELIVERIES + " deliveries behind"));
    }
    if (ended) {
      return;
    }
    heardAtNanos = System.nanoTime();
    held += deliveries.size();
    early.put(number, deliveries);
    for (List<Delivery> inTurn; (inTurn = early.remove(next)) != null; next++) {
      ready.addAll(inTurn);
    }
    if (!ready.isEmpty()) {
      notifyAll();
    }
  }
}
