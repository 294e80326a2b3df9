package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.engine.MovedBodies;
import io.pims.engine.UpdateSink;
import io.pims.engine.Viewer;
import io.pims.wire.Delivery;
import io.pims.wire.Limit;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One client's outward buffer. Answers, enters and leaves queue here in order. Updates stay in the
 * engine's {@link Viewer}, newest wins, until the connection has room for them.
 */
final class Outbox implements UpdateSink {
  /** What a closed connection still holds counts toward no limit, so it must stay small. */
  private static final int PARTING_BYTES = 1 << 20;

  /**
   * Lossy events are shed from this share of the backlog limit on, long before it closes anyone.
   */
  private static final int PRESSURE_DIVISOR = 64;

  private static final int PREFETCHED_AT_ONCE = 64;

  private final Connection connection;
  private final Shared shared;
  private Deque<Outgoing> queue = new ArrayDeque<>(2);
  private @Nullable Budget budget;
  private long bytes;
  private boolean overflowed;
  private int updatesWritten;

  Outbox(Connection connection, Shared shared) {
    this.connection = connection;
    this.shared = shared;
  }

  long bytes() {
    return bytes;
  }

  void setBudget(Budget budget) {
    this.budget = budget;
  }

  boolean isUnderPressure() {
    return bytes > shared.limits.get(Limit.CLIENT_BACKLOG_BYTES) / PRESSURE_DIVISOR;
  }

  /** Whether it has passed its limit and thrown everything away, so that the client must go. */
  boolean hasOverflowed() {
    return overflowed;
  }

  int prefetch() {
    return queue.peekLast() == null ? 0 : 1;
  }

  void add(Outgoing message) {
    if (overflowed) {
      shared.meters.deliveriesDiscarded.increment();
      return;
    }
    queue.add(message);
    account(message.weight());
    if (bytes > shared.limits.get(Limit.CLIENT_BACKLOG_BYTES)) {
      discard();
      overflowed = true;
    }
  }

  /**
   * Fixes the waiting updates in the queue, so that what is added next comes after them. Under a
   * budget they are paced, and keep waiting.
   */
  void queueUpdates(Viewer viewer) {
    if (budget != null) {
      return;
    }
    viewer.takeUpdates(
        (seen, stateChanged, headingChanged) -> {
          add(shared.updates.of(seen, stateChanged, headingChanged));
          updatesWritten++;
          return true;
        });
  }

  /** Sends what the connection has room for, and returns whether that was everything. */
  boolean pump(@Nullable Viewer viewer) {
    for (int written = 0; !queue.isEmpty() && connection.hasRoom(); written++) {
      if (written % PREFETCHED_AT_ONCE == 0) {
        Prefetch.first(PREFETCHED_AT_ONCE, queue);
      }
      writeFirst();
    }
    // An update must not overtake its enter, nor follow a hole in the stream.
    if (viewer != null && queue.isEmpty() && !overflowed && connection.hasRoom()) {
      if (budget == null) {
        viewer.takeUpdates(this::write, this);
      } else if (budget.hasRoom(shared.nowNanos)) {
        viewer.takePressingUpdates(this);
      }
    }
    connection.flush();
    shared.meters.updatesSent.increment(updatesWritten);
    updatesWritten = 0;
    return queue.isEmpty() && (viewer == null || !viewer.hasUpdates());
  }

  @Override
  public boolean update(Body seen, boolean stateChanged, boolean headingChanged) {
    Outgoing update = shared.updates.of(seen, stateChanged, headingChanged);
    connection.write(update);
    updatesWritten++;
    if (budget != null) {
      budget.spend(connection.sizeOf(update));
    }
    return connection.hasRoom() && (budget == null || budget.hasRoom(shared.nowNanos));
  }

  /** Sends the start of what waits, room or not, then the last word, and closes. */
  void close(Delivery.@Nullable Error lastWord) {
    for (long keep = Math.max(0, bytes - PARTING_BYTES); bytes > keep; ) {
      writeFirst();
    }
    discard();
    if (lastWord != null) {
      connection.write(new Outgoing(lastWord));
    }
    connection.flush();
    connection.close();
  }

  private boolean write(MovedBodies moved) {
    connection.write(new Moves(moved, shared.updates));
    updatesWritten += moved.size();
    return connection.hasRoom();
  }

  private void writeFirst() {
    Outgoing message = queue.remove();
    account(-message.weight());
    connection.write(message);
  }

  private void discard() {
    shared.meters.deliveriesDiscarded.increment(queue.size());
    queue = new ArrayDeque<>(2);
    account(-bytes);
  }

  private void account(long change) {
    bytes += change;
    shared.backlogBytes += change;
  }
}
