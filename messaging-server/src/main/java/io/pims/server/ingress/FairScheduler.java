package io.pims.server.ingress;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * Shares the engine's thread among the clients that have work, by deficit round robin. Each gets a
 * millisecond a turn, and one that overdraws sits turns out. Turns without other work take no time,
 * so a flood is slowed only while someone else is waiting.
 *
 * @param <C> a client
 */
public final class FairScheduler<C> {
  private static final long NANOS_PER_TURN = 1_000_000;

  /** What a client's time is spent on. */
  public interface Work<C> {
    /** The client has asked for attention since its last turn. */
    void attend(C client);

    /** Does one piece of work, and returns false if there was none. */
    boolean serveNext(C client);
  }

  private final Doorbell doorbell;
  private final LongSupplier clock;

  /** Each share is in it at most once. */
  private final Queue<Share> ready = new ConcurrentLinkedQueue<>();

  private final List<Share> serving = new ArrayList<>();
  private long turn;

  /** {@code clock} gives nanoseconds. */
  public FairScheduler(Doorbell doorbell, LongSupplier clock) {
    this.doorbell = doorbell;
    this.clock = clock;
  }

  /** On any thread. */
  public Share join(C client) {
    return new Share(client);
  }

  /** Serves each waiting client for its share, and rings the doorbell if one has work left. */
  public void runTurn(Work<C> work) {
    turn++;
    for (Share share; (share = ready.poll()) != null; ) {
      serving.add(share);
    }
    for (int i = 0; i < serving.size(); i++) {
      serving.get(i).serve(work);
    }
    serving.clear();
  }

  /** One client's claim on the thread. */
  public final class Share {
    private final C client;
    private final AtomicBoolean isReady = new AtomicBoolean();
    private long creditNanos = NANOS_PER_TURN;
    private long creditedInTurn;

    private Share(C client) {
      this.client = client;
    }

    /** Asks for a turn: at once, or else when the thread next wakes. On any thread. */
    public void requestTurn(boolean urgent) {
      if (!isReady.getAndSet(true)) {
        ready.add(this);
      }
      if (urgent) {
        doorbell.ring();
      }
    }

    /** Adds work that the client has caused outside its turn. */
    public void charge(long nanos) {
      creditNanos -= nanos;
    }

    private void serve(Work<C> work) {
      isReady.set(false);
      creditNanos =
          Math.min(NANOS_PER_TURN, creditNanos + NANOS_PER_TURN * (turn - creditedInTurn));
      creditedInTurn = turn;
      work.attend(client);
      long start = clock.getAsLong();
      while (creditNanos > 0 && work.serveNext(client)) {
        long end = clock.getAsLong();
        creditNanos -= end - start;
        start = end;
      }
      if (creditNanos <= 0) {
        requestTurn(true);
      }
    }
  }
}
