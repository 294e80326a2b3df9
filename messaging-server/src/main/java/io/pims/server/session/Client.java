package io.pims.server.session;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import java.math.BigInteger;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One connection's state on the engine's thread: its two buffers, and when to deliver. */
final class Client {
  /** What a client's next command has to wait for. */
  enum Wait {
    NOTHING,
    /** A command that can't conflict with moves or events, so that they go on meanwhile. */
    REQUESTS_ONLY,
    EVERYTHING
  }

  final Inbox inbox;
  final Outbox outbox;
  final long connectedAtNanos = System.nanoTime();

  /** Whether it is in the hub's queue of clients to serve. */
  final AtomicBoolean ready = new AtomicBoolean();

  @Nullable Session session;
  Wait wait = Wait.NOTHING;
  long timeoutNanos = Long.MAX_VALUE;
  long flushNanos;
  boolean closed;

  /** The object whose region it wants to be served from. */
  @Nullable String leadId;

  long mayBeRedirectedAtNanos = connectedAtNanos;

  private final Shared shared;
  private final BiConsumer<Client, Boolean> attention;
  private boolean listedAsWaiting;
  private long waitingSinceNanos;

  /** Whether what waits goes out at the next tick, whatever {@code flush} says. */
  private boolean released;

  /** Whether what waits goes out as soon as there is room, without waiting for a tick. */
  private boolean sending;

  Client(Connection connection, Shared shared, BiConsumer<Client, Boolean> attention) {
    this.shared = shared;
    this.attention = attention;
    inbox =
        new Inbox(
            connection, shared.meters, shared.input, urgent -> attention.accept(this, urgent));
    outbox = new Outbox(connection, shared);
  }

  /** Becomes the session's connection, on the terms of its hello. */
  void attach(Session session, Command.Hello hello) {
    this.session = session;
    session.client = this;
    inbox.setOwnIds(session.objects.keySet(), session.hasSweptObject());
    flushNanos = hello.flush().toNanos();
    timeoutNanos = hello.timeout().map(Duration::toNanos).orElse(Long.MAX_VALUE);
    if (hello.budgetBytesPerSecond() > 0) {
      outbox.setBudget(new Budget(hello.budgetBytesPerSecond(), hello.flush(), shared.nowNanos));
    }
  }

  /** Ends a wait, and has the commands behind it served. */
  void goOn() {
    wait = Wait.NOTHING;
    attention.accept(this, inbox.size() > 0);
  }

  /** Queues what goes out at the next tick, or with the next move under {@code flush}. */
  void deliver(Delivery delivery) {
    deliver(new Outgoing(delivery));
  }

  void deliver(Outgoing message) {
    outbox.add(message);
    noteWaiting();
  }

  /** Queues what goes out at once, with everything before it. */
  void answer(Delivery delivery) {
    if (closed) {
      return;
    }
    if (delivery instanceof Delivery.Error error) {
      shared.meters.sent(error);
    }
    deliver(delivery);
    sending = true;
  }

  void refuse(@Nullable BigInteger req, ErrorCode code, String message) {
    answer(new Delivery.Error(req, code, message));
  }

  void refuseAsUnavailable(@Nullable BigInteger req) {
    refuse(req, ErrorCode.UNAVAILABLE, "the registry is unavailable; try again");
  }

  /** Sends what waits, whatever {@code flush} says. */
  void sendNow() {
    sending = true;
    continueSending();
  }

  /** Lets deliveries ride on a move. */
  void moved() {
    if (flushNanos > 0) {
      released = true;
      noteWaiting();
    }
  }

  void noteWaiting() {
    if (!listedAsWaiting) {
      listedAsWaiting = true;
      waitingSinceNanos = shared.nowNanos;
      shared.waiting.add(this);
    }
  }

  /** Goes on with what is already due. */
  void continueSending() {
    if (sending && !closed && outbox.pump(session == null ? null : session.viewer)) {
      sending = false;
      waitingSinceNanos = shared.nowNanos;
    }
  }

  /** Delivers if it is time, and returns whether anything still waits. */
  boolean afterTick() {
    boolean held = !sending && !released && shared.nowNanos - waitingSinceNanos < flushNanos;
    if (!held) {
      released = false;
      sendNow();
    }
    listedAsWaiting = !closed && (held || sending);
    return listedAsWaiting;
  }
}
