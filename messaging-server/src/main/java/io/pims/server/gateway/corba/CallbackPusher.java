package io.pims.server.gateway.corba;

import io.pims.idl.Callback;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Pushes one client's deliveries to its callback, one call at a time. */
final class CallbackPusher {
  private static final Logger LOG = LoggerFactory.getLogger(CallbackPusher.class);

  /** After so long without a call either way, a client is asked whether it is still there. */
  private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Mailbox mailbox;
  private final Callback callback;
  private final long patienceNanos;
  private final AtomicBoolean busy = new AtomicBoolean();
  private volatile long reachedAtNanos = System.nanoTime();
  private volatile boolean finished;

  /** {@code patience} is how long deliveries wait for a call to ride on. */
  CallbackPusher(Mailbox mailbox, Callback callback, Duration patience) {
    this.mailbox = mailbox;
    this.callback = callback;
    this.patienceNanos = patience.toNanos();
  }

  /** Whether a push is due and the caller is the one who must have {@link #push} run. */
  boolean claim(long nowNanos) {
    return !busy.get()
        && (mailbox.isDue(patienceNanos, nowNanos) || mailbox.isClosed() || isProbeDue(nowNanos))
        && busy.compareAndSet(false, true);
  }

  boolean isFinished() {
    return finished;
  }

  /** Blocks for as long as the client does. Returns false if that call failed. */
  boolean push() {
    try {
      boolean closed = mailbox.isClosed();
      if (closed && !mailbox.wasCutOff()) {
        finish();
        return true;
      }
      long now = System.nanoTime();
      Mailbox.NumberedBatch batch = mailbox.takeDue(patienceNanos, now);
      if (!batch.deliveries().isEmpty() || (!closed && isProbeDue(now))) {
        callback.push(batch.toIdl());
        reachedAtNanos = System.nanoTime();
      }
      if (closed) {
        callback.ended(mailbox.lastWord());
        finish();
      } else {
        busy.set(false);
      }
      return true;
    } catch (RuntimeException e) {
      LOG.debug("A callback failed: {}", e.toString());
      boolean wasOpen = !mailbox.isClosed();
      mailbox.abandon("the server's call to the callback failed: " + e.getClass().getSimpleName());
      finish();
      return !wasOpen;
    }
  }

  private boolean isProbeDue(long nowNanos) {
    return Math.min(nowNanos - reachedAtNanos, nowNanos - mailbox.calledAtNanos()) >= PROBE_NANOS;
  }

  /** A finished pusher stays busy, so that nothing claims it again. */
  private void finish() {
    finished = true;
    callback._release();
  }
}
