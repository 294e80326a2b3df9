package io.pims.wire.datagram;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One end's record of the batches sent and taken. A datagram is never sent twice: a batch whose
 * receipt is overdue is repeated on the stream, so that everything arrives even where no datagram
 * does, and a congested path is left to TCP. Safe for any number of threads; it has no clock.
 */
public final class BatchExchange {
  /**
   * How often {@link #tick} is due, which is also the longest that a receipt waits for a datagram
   * to carry it.
   */
  public static final long TICK_MILLIS = 50;

  private static final long OVERDUE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final int MOST_UNREPORTED = 16;

  /**
   * The stream and the datagram socket to the other end. Called under the exchange's lock, so
   * nothing may block.
   */
  public interface Route {
    void toStream(byte[] frame);

    /** Whether there is an address to send datagrams to. */
    boolean isReachable();

    void toSocket(byte[] datagram);

    /** A batch that went in a datagram has been repeated on the stream. */
    default void repeated() {}
  }

  private record Posted(FrameBatch batch, long atNanos) {}

  private final Route route;
  private final Deque<Posted> unconfirmed = new ArrayDeque<>();
  private @Nullable DatagramSigner signer;
  private long lastSent;
  private long lastFence;
  private long confirmedUpTo;
  private long newestHeard;
  private Receipt taken = Receipt.NOTHING;
  private int unreported;

  public BatchExchange(Route route) {
    this.route = route;
  }

  /** Enables datagrams. Until then everything goes on the stream. */
  public synchronized void use(DatagramSigner signer) {
    this.signer = signer;
  }

  /** How many bytes of frames {@link #post} can put in a datagram. */
  public synchronized int room() {
    return signer == null ? 0 : signer.room();
  }

  /** Sends a batch that may be overtaken: in a datagram if that can be done. */
  public synchronized void post(byte[] frames, long nowNanos) {
    if (canPost(frames) && lastSent + 1 - confirmedUpTo <= Receipt.WINDOW) {
      FrameBatch batch = new FrameBatch(++lastSent, frames);
      unconfirmed.add(new Posted(batch, nowNanos));
      send(batch);
    } else {
      repeatUnconfirmed();
      stream(frames);
    }
  }

  /** Sends a batch on the stream, and returns its number. */
  public synchronized long stream(byte[] frames) {
    long number = ++lastSent;
    // The other end can't take this batch while one a whole window older is missing.
    repeatWhile(posted -> number - posted.batch().number() >= Receipt.WINDOW);
    route.toStream(new FrameBatch(number, frames).toFrame());
    return number;
  }

  /** Sends a batch that is to be taken after all earlier ones, and before all later ones. */
  public synchronized void fence(byte[] frames) {
    repeatUnconfirmed();
    lastFence = stream(frames);
  }

  /** Makes sure that what goes on the stream next comes after all that was posted. */
  public synchronized void repeatUnconfirmed() {
    repeatWhile(posted -> true);
  }

  /** The other end has taken every batch up to this one. */
  public synchronized long confirmedUpTo() {
    return confirmedUpTo;
  }

  /** Null unless the other end signed the datagram. */
  public synchronized @Nullable Datagram open(byte[] bytes) {
    return signer == null ? null : signer.open(bytes);
  }

  /** Acts on a datagram's receipt. Returns whether the datagram was new, so no replay. */
  public synchronized boolean acceptReceipt(Datagram datagram) {
    Receipt receipt = datagram.receipt();
    long upTo = Math.min(receipt.upTo(), lastSent);
    boolean news = upTo > confirmedUpTo || datagram.batch().number() > newestHeard;
    confirmedUpTo = Math.max(confirmedUpTo, upTo);
    newestHeard = Math.max(newestHeard, datagram.batch().number());
    unconfirmed.removeIf(posted -> receipt.covers(posted.batch().number()));
    return news;
  }

  public synchronized Receipt taken() {
    return taken;
  }

  /**
   * Records a batch within the window of {@link #taken}. A duplicate is reported again, as it shows
   * that a receipt was lost.
   */
  public synchronized void take(long number) {
    taken = taken.with(number);
    if (++unreported >= MOST_UNREPORTED) {
      report();
    }
  }

  /** Repeats what is overdue and reports what was taken. Returns whether a batch still waits. */
  public synchronized boolean tick(long nowNanos) {
    repeatWhile(posted -> nowNanos - posted.atNanos() >= OVERDUE_NANOS);
    report();
    return !unconfirmed.isEmpty();
  }

  private void report() {
    if (unreported > 0 && canPost(FrameBatch.NONE.frames())) {
      send(FrameBatch.NONE);
    }
  }

  private boolean canPost(byte[] frames) {
    return signer != null && frames.length <= signer.room() && route.isReachable();
  }

  private void send(FrameBatch batch) {
    unreported = 0;
    route.toSocket(requireNonNull(signer).sign(new Datagram(taken, lastFence, batch)));
  }

  private void repeatWhile(Predicate<Posted> due) {
    while (!unconfirmed.isEmpty() && due.test(unconfirmed.getFirst())) {
      route.toStream(unconfirmed.removeFirst().batch().toFrame());
      route.repeated();
    }
  }
}
