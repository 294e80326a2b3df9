package io.pims.server.session;

import io.pims.server.egress.ClientEndpoint;
import io.pims.server.egress.Egress;
import io.pims.server.egress.Outbox;
import io.pims.server.ingress.FairScheduler;
import io.pims.server.ingress.Inbox;
import io.pims.server.ingress.Ingress;
import io.pims.server.ingress.Input;
import io.pims.server.timer.Timers;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import java.math.BigInteger;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One connection, as the engine's thread sees it. */
public final class Client {
  /** What a client's next command has to wait for. */
  enum Wait {
    NOTHING,
    /** A request that can't conflict with moves or events, so that these go on meanwhile. */
    REQUESTS_ONLY,
    EVERYTHING
  }

  final FairScheduler<Client>.Share share;
  final Inbox inbox;
  final Outbox outbox;
  @Nullable Session session;
  Wait wait = Wait.NOTHING;
  boolean isClosed;

  /** Whether the registry has been asked who holds the session that it resumes. */
  boolean hasConfirmedResume;

  /** The rest of a message whose swept moves were too much work for one tick. */
  Input.@Nullable Moves unappliedMoves;

  /** The object whose region it wants to be served from. */
  @Nullable String followedId;

  /** Ends it for want of a hello, for silence, or when its token expires. */
  Timers.@Nullable Alarm deadline;

  long timeoutNanos = Long.MAX_VALUE;

  private final ClientMeters meters;
  private long redirectedAtNanos;
  private boolean wasRedirected;

  Client(
      ClientEndpoint endpoint,
      FairScheduler<Client> scheduler,
      Ingress ingress,
      Egress egress,
      ClientMeters meters) {
    this.meters = meters;
    share = scheduler.join(this);
    inbox = ingress.newInbox(endpoint::setReading, share::requestTurn);
    outbox = egress.newOutbox(endpoint, inbox::roomAvailable, inbox::isFull);
  }

  /** The handle of the object that it follows from region to region, if it has one. */
  public int followedObject() {
    OwnedObject object =
        session == null || followedId == null ? null : session.objects.get(followedId);
    return object == null ? ObjectStore.NONE : object.handle;
  }

  /** Asks the client to move, unless it was asked within the pause. */
  public void redirect(Delivery.Redirect redirect, long nowNanos, Duration pause) {
    if (!wasRedirected || nowNanos - redirectedAtNanos >= pause.toNanos()) {
      wasRedirected = true;
      redirectedAtNanos = nowNanos;
      meters.redirects.increment();
      answer(redirect);
    }
  }

  void answer(Delivery delivery) {
    if (delivery instanceof Delivery.Error error && !isClosed) {
      meters.sent(error);
    }
    outbox.send(delivery);
  }

  void refuse(@Nullable BigInteger req, ErrorCode code, String message) {
    answer(new Delivery.Error(req, code, message));
  }

  void refuseAsUnavailable(@Nullable BigInteger req) {
    refuse(req, ErrorCode.UNAVAILABLE, "the registry is unavailable; try again");
  }

  /** Ends a wait, and has the commands behind it served. */
  void stopWaiting() {
    wait = Wait.NOTHING;
    share.requestTurn(!inbox.isEmpty());
  }
}
