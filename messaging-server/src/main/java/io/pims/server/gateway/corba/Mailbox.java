package io.pims.server.gateway.corba;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pims.idl.Batch;
import io.pims.idl.Closed;
import io.pims.idl.Fault;
import io.pims.idl.Item;
import io.pims.server.egress.ClientEndpoint;
import io.pims.server.egress.Outgoing;
import io.pims.server.egress.PositionUpdates;
import io.pims.server.ingress.Inbox;
import io.pims.server.session.Hub;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Verdict;
import io.pims.wire.corba.IdlDeliveries;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a socket's buffer is to a TCP client: the egress thread fills it, and the client's calls or
 * the pushes to its callback empty it. While it is full, deliveries wait in the engine.
 */
final class Mailbox implements ClientEndpoint {
  /** Deliveries under their number in the session. They are encoded outside the lock. */
  record NumberedBatch(long number, List<Delivery> deliveries) {
    Batch toIdl() {

      Item[] items = new Item[deliveries.size()];
      Arrays.setAll(items, i -> IdlDeliveries.item(deliveries.get(i)));
      return new Batch(number, items);
    }
  }

  /** The answer to a command, and what came before it. A refusal or a welcome carries nothing. */
  record Answer(Delivery answer, NumberedBatch before) {}

  static final NumberedBatch NOTHING = new NumberedBatch(0, List.of());

  /** The number of every command that has no answer. Its errors are deliveries. */
  static final BigInteger UNANSWERED = BigInteger.ZERO;

  private static final Delivery.Error ENDED =
      new Delivery.Error(null, ErrorCode.UNAVAILABLE, "the session has ended");

  private static final int ROOM_BYTES = 256 * 1024;

  /** A call holds a thread, so none may wait for ever. */
  private static final long LONGEST_CALL_NANOS = TimeUnit.SECONDS.toNanos(60);

  private final MailboxOverflow overflow;
  private final Executor egressThread;
  private final Map<BigInteger, @Nullable Answer> calls = new HashMap<>(2);
  private final AtomicLong requests = new AtomicLong();
  private volatile @Nullable Inbox inbox;
  private volatile @Nullable Runnable onNews;
  private volatile long calledAtNanos = System.nanoTime();
  private List<Delivery> waiting = new ArrayList<>();
  private long waitingBytes;
  private long waitingSinceNanos;
  private long batches;
  private boolean starved;
  private boolean reading = true;
  private boolean closed;
  private long closedAtNanos;
  private Delivery.@Nullable Error lastWord;

  Mailbox(MailboxOverflow overflow, Executor egressThread) {
    this.egressThread = egressThread;
    this.overflow = overflow;
  }

  void connect(Hub hub) {
    inbox = hub.connect(this);
  }

  /** From now on the client gets pushes. {@code onNews} must not block. */
  void pushThrough(Runnable onNews) {
    this.onNews = onNews;
  }

  BigInteger nextRequest() {
    return BigInteger.valueOf(requests.incrementAndGet());
  }

  /** Hands over a command that has no answer. */
  void submit(Verdict verdict, int size) throws Closed {
    await(() -> reading);
    calledAtNanos = System.nanoTime();
    inbox().submit(verdict, size);
  }

  /** Hands over a command from {@link #nextRequest}, and waits for its answer. */
  Answer ask(Verdict verdict, int size) throws Closed {
    synchronized (this) {
      calls.put(verdict.req(), null);
    }
    submit(verdict, size);
    await(() -> calls.get(verdict.req()) != null);
    synchronized (this) {
      return requireNonNull(calls.remove(verdict.req()));
    }
  }

  /** Takes what waits, for the reply to a call. */
  synchronized NumberedBatch collect() throws Closed {
    if (closed) {
      throw new Closed(lastWord());
    }
    inbox().touch();
    calledAtNanos = System.nanoTime();
    return take();
  }

  /** Takes what has waited so long or can wait no more; {@link #NOTHING} if nothing is due. */
  synchronized NumberedBatch takeDue(long patienceNanos, long nowNanos) {
    return isDue(patienceNanos, nowNanos) ? take() : NOTHING;
  }

  synchronized boolean isDue(long patienceNanos, long nowNanos) {
    return !waiting.isEmpty()
        && (closed
            || waitingBytes >= ROOM_BYTES
            || Math.max(0, nowNanos - waitingSinceNanos) >= patienceNanos);
  }

  /** The client has gone. What it sent before is still carried out. */
  void hangUp() {
    inbox().disconnected();
  }

  /** Hangs up for a client that can't be served, and tells it why should it call again. */
  void abandon(String why) {
    synchronized (this) {
      if (!closed) {
        lastWord = new Delivery.Error(null, ErrorCode.UNAVAILABLE, why);
      }
    }
    hangUp();
  }

  void awaitClosed() {
    try {
      await(() -> false);
    } catch (Closed expected) {
      // The condition never holds, so the wait ends only when the mailbox closes.
    }
  }

  long calledAtNanos() {
    return calledAtNanos;
  }

  synchronized boolean isClosed() {
    return closed;
  }

  synchronized boolean hasBeenClosedFor(long nanos, long nowNanos) {
    return closed && nowNanos - closedAtNanos >= nanos;
  }

  /** Whether it is closed, and not because the client asked for that. */
  synchronized boolean wasCutOff() {
    return closed && lastWord != null;
  }

  synchronized Fault lastWord() {
    return IdlDeliveries.fault(requireNonNullElse(lastWord, ENDED));
  }

  /**
   * A polling client takes no deliveries while it waits for an answer, which queues behind them. So
   * its mailbox may overflow then.
   */
  @Override
  public synchronized boolean hasRoom() {
    boolean room =
        waitingBytes < ROOM_BYTES
            || (onNews == null && calls.containsValue(null) && overflow.isOpen());
    starved |= !room;
    return room;
  }

  @Override
  public Executor egressThread() {
    return egressThread;
  }

  @Override
  public int sizeOf(Outgoing message) {
    return message.delivery() instanceof Delivery.Update update
        ? IdlDeliveries.sizeOf(update)
        : message.weight();
  }

  @Override
  public synchronized void write(Outgoing message) {
    Delivery delivery = message.delivery();
    BigInteger req = delivery.req();
    if (closed) {
      return;
    }
    if (req != null && calls.containsKey(req)) {
      boolean bare = delivery instanceof Delivery.Error || delivery instanceof Delivery.Welcome;
      calls.put(req, new Answer(delivery, bare ? NOTHING : take()));
      notifyAll();
    } else if (delivery instanceof Delivery.Error error && isLastWord(error)) {
      lastWord = error;
    } else {
      hold(message);
    }
  }

  @Override
  public synchronized void write(PositionUpdates moves) {
    if (!closed) {
      moves.forEach(this::hold);
    }
  }

  private void hold(Outgoing message) {
    if (waiting.isEmpty()) {
      waitingSinceNanos = System.nanoTime();
    }
    waiting.add(message.delivery());
    setWaitingBytes(waitingBytes + message.weight());
  }

  @Override
  public void flush() {
    Runnable listener = onNews;
    if (listener != null) {
      listener.run();
    }
  }

  @Override
  public synchronized void setReading(boolean reading) {
    this.reading = reading;
    notifyAll();
  }

  @Override
  public void close() {
    synchronized (this) {
      if (!closed) {
        closed = true;
        closedAtNanos = System.nanoTime();
        setWaitingBytes(0);
        if (onNews == null) {
          waiting = List.of();
        }
        notifyAll();
      }
    }
    flush();
  }

  /**
   * An error without a number closes the session, unless it is for a move that lost its number in a
   * merge.
   */
  private static boolean isLastWord(Delivery.Error error) {
    return error.req() == null && error.code() != ErrorCode.UNKNOWN_OBJECT;
  }

  private NumberedBatch take() {
    NumberedBatch batch = new NumberedBatch(++batches, waiting);
    waiting = new ArrayList<>(waiting.size() + waiting.size() / 4);
    setWaitingBytes(0);
    if (starved) {
      starved = false;
      inbox().roomAvailable();
    }
    return batch;
  }

  private void setWaitingBytes(long bytes) {
    overflow.change(Math.max(0, bytes - ROOM_BYTES) - Math.max(0, waitingBytes - ROOM_BYTES));
    waitingBytes = bytes;
  }

  /** After a wait that is too long, the command's outcome is unknown, so the session must end. */
  private void await(BooleanSupplier condition) throws Closed {
    long deadline = System.nanoTime() + LONGEST_CALL_NANOS;
    synchronized (this) {
      try {
        for (long left = LONGEST_CALL_NANOS;
            !closed && left > 0 && !condition.getAsBoolean();
            left = deadline - System.nanoTime()) {
          TimeUnit.NANOSECONDS.timedWait(this, left);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      if (condition.getAsBoolean()) {
        return;
      }
    }
    abandon("the server did not answer in time");
    close();
    throw new Closed(lastWord());
  }

  private Inbox inbox() {
    return requireNonNull(inbox);
  }
}
