package io.pims.server.egress;

import static java.util.Objects.requireNonNull;

import io.pims.fanout.ClientView;
import io.pims.fanout.NoticeQueue;
import io.pims.server.timer.Timers;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one connection's deliveries go out. They wait in the engine until they are due, the
 * last slice has been written and the endpoint has room, so a slow client's updates get rarer
 * rather than older. On the engine's thread.
 */
public final class Outbox {
  /** What a closed connection still holds counts toward no limit, so it must stay small. */
  private static final int PARTING_BYTES = 1 << 20;

  private static final long ROOM_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /** An answer that must follow every update that was due when it was given. */
  private record AfterUpdates(Delivery answer, Runnable onSent) {}

  final ClientEndpoint endpoint;
  private final Egress egress;
  private final NoticeQueue queue;
  private final Runnable requestTurn;
  private final BooleanSupplier isInputBlocked;
  private final Timers.Alarm flushAlarm;
  private @Nullable ClientView<?> view;
  private @Nullable Budget budget;
  private @Nullable AfterUpdates afterUpdates;
  private long flushNanos;
  private boolean isListedNow;
  private boolean isListedAtTick;
  private boolean isClosed;

  /** What the budget was charged for the last slice, before its true size was known. */
  private long estimatedUpdateBytes;

  // Shared with the egress thread.
  private volatile boolean isWriting;
  private volatile boolean waitsForRoom;
  private volatile long writtenUpdateBytes;

  Outbox(
      Egress egress,
      ClientEndpoint endpoint,
      NoticeQueue queue,
      Runnable requestTurn,
      BooleanSupplier isInputBlocked) {
    this.isInputBlocked = isInputBlocked;
    this.egress = egress;
    this.endpoint = endpoint;
    this.queue = queue;
    this.requestTurn = requestTurn;
    flushAlarm = egress.timers.alarm(this::sendNow);
  }

  /** Sends the welcome, then the whole view, and from then on what happens in it. */
  public void attach(ClientView<?> attached, Command.Hello hello, Delivery.Welcome welcome) {
    view = attached;
    flushNanos = hello.flush().toNanos();
    if (hello.budgetBytesPerSecond() > 0) {
      budget = new Budget(hello.budgetBytesPerSecond(), hello.flush(), egress.timers.nowNanos());
    }
    send(welcome);
    attached.attach(queue);
  }

  /** Sends a delivery at once, with everything before it. */
  public void send(Delivery delivery) {
    if (!isClosed) {
      queue.add(new Answer(delivery));
      sendNow();
    }
  }

  /**
   * The same, behind the updates that are due. Under a budget those are paced, and keep waiting.
   */
  public void sendAfterUpdates(Delivery answer, Runnable onSent) {
    afterUpdates = new AfterUpdates(answer, onSent);
    requireNonNull(view).startLap();
    sendNow();
  }

  /** Sends what waits, whatever {@code flush} says. */
  public void sendNow() {
    if (!isListedNow && !isClosed) {
      isListedNow = true;
      egress.pullNow(this);
    }
  }

  /** A tick has given the client something. */
  public void noteNews() {
    if (flushNanos == 0) {
      sendNow();
    } else if (!flushAlarm.isSet() && !isClosed) {
      flushAlarm.setIn(flushNanos);
    }
  }

  /** The client has moved, so what waits under {@code flush} goes with the next tick. */
  public void noteMove() {
    if (flushNanos > 0) {
      sendAtTick();
    }
  }

  /** Goes on with what is due, as there may be room now. */
  public void resume() {
    if (waitsForRoom) {
      sendNow();
    }
  }

  /** The undelivered data that it is charged with. Updates and a view's enters cost none. */
  public long backlogBytes() {
    return queue.bytes();
  }

  public boolean hasOverflowed() {
    return queue.hasOverflowed();
  }

  public boolean hasNotices() {
    return !queue.isEmpty();
  }

  /** Sends the start of what waits, room or not, then the last word, and closes. */
  public void close(Delivery.@Nullable Error lastWord) {
    isClosed = true;
    flushAlarm.cancel();
    if (view != null) {
      view.detach();
    }
    egress.builder.begin(queue, PARTING_BYTES);
    egress.addToFrame(requireNonNull(egress.builder.finish(this, lastWord, true)));
    egress.countDiscarded(queue.discard());
  }

  boolean hasBudget() {
    return budget != null;
  }

  void tickHasCome() {
    isListedAtTick = false;
    sendNow();
  }

  /** Adds a slice of at most about that size to the frame, if the client can take one. */
  void pull(long mostBytes) {
    isListedNow = false;
    if (isClosed || !claimRoom()) {
      return;
    }
    flushAlarm.cancel();
    if (budget != null && estimatedUpdateBytes > 0) {
      budget.spend(writtenUpdateBytes - estimatedUpdateBytes);
      estimatedUpdateBytes = 0;
    }
    SliceBuilder builder = egress.builder;
    builder.begin(queue, mostBytes);
    // An update must not overtake its enter.
    boolean isOverBudget = queue.isEmpty() && pullUpdates(builder);
    AfterUpdates due = takeAnswerIfDue();
    FrameSlice slice = builder.finish(this, due == null ? null : due.answer(), false);
    if (isOverBudget) {
      sendAtTick();
    } else if (!queue.isEmpty() || (view != null && view.hasUpdates())) {
      waitsForRoom = true;
    }
    if (slice != null) {
      isWriting = true;
      egress.addToFrame(slice);
    }
    if (due != null) {
      due.onSent().run();
    }
  }

  /** On the egress thread. */
  void written(long updateBytes) {
    writtenUpdateBytes = updateBytes;
    isWriting = false;
    if (waitsForRoom) {
      requestTurn.run();
    }
  }

  /** The flag is raised before the test, so that a write that ends meanwhile sees it. */
  private boolean claimRoom() {
    waitsForRoom = true;
    if (isWriting) {
      return false;
    }
    if (!endpoint.hasRoom()) {
      // Room can also depend on other clients, and then nothing says when it is back.
      flushAlarm.setIn(ROOM_RETRY_NANOS);
      queueAnswerIfDeadlocked();
      return false;
    }
    waitsForRoom = false;
    return true;
  }

  /**
   * A client that writes everything before it reads would wait for the server to read, while the
   * server waits for room for a sync's answer. Its updates then become backlog, so that it goes on.
   */
  private void queueAnswerIfDeadlocked() {
    AfterUpdates waiting = afterUpdates;
    if (waiting != null && isInputBlocked.getAsBoolean()) {
      afterUpdates = null;
      if (budget == null) {
        egress.queueUpdates(requireNonNull(view), queue);
      }
      queue.add(new Answer(waiting.answer()));
      waiting.onSent().run();
    }
  }

  /** Returns whether updates are left that the budget doesn't allow yet. */
  private boolean pullUpdates(SliceBuilder builder) {
    if (view == null) {
      return false;
    }
    if (budget == null) {
      view.takeUpdates(builder);
      return false;
    }

    builder.limitTo(budget.available(egress.timers.nowNanos()));
    if (!builder.isFull()) {
      view.takePressingUpdates(builder);
    }
    estimatedUpdateBytes = builder.updateBytes();
    budget.spend(estimatedUpdateBytes);
    return view.hasUpdates();
  }

  private @Nullable AfterUpdates takeAnswerIfDue() {
    AfterUpdates waiting = afterUpdates;
    if (waiting == null
        || !queue.isEmpty()
        || (budget == null && !requireNonNull(view).hasFinishedLap())) {
      return null;
    }
    afterUpdates = null;
    return waiting;
  }

  private void sendAtTick() {
    if (!isListedAtTick) {
      isListedAtTick = true;
      egress.pullAtTick(this);
    }
  }
}
