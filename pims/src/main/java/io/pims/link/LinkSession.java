package io.pims.link;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes one ordered stream, each way, out of the three lanes to a peer.
 *
 * <p>A session is named by two terms, one picked by each side, and its messages are numbered from
 * 0. Either side ends it by picking a higher term, and the next one starts with a snapshot. A side
 * is ready once it has heard the other on every lane, because a new subscriber to a topic can miss
 * the first messages.
 */
public final class LinkSession {
  /** Lanes overtake each other by milliseconds, so a gap this old is a loss. */
  private static final double GAP_SECONDS = 1.5;

  private static final int MAX_HELD_BYTES = 32 << 20;
  private static final int BYTES_TO_HOLD_A_MESSAGE = 256;
  private static final int ALL_LANES = (1 << Lane.values().length) - 1;

  private final long peer;
  private final LongSupplier terms;
  private final Runnable onRestart;
  private final Long2ObjectMap<LinkMessage> held = new Long2ObjectOpenHashMap<>();
  private long ourTerm;
  private long theirTerm;
  private int lanesHeard;
  private boolean theyAreReady;
  private long nextToSend;
  private long nextToApply;
  private long heldBytes;
  private double waitingSince;

  /**
   * A session that opens once each side has heard the other on every lane.
   *
   * @param terms gives a higher number each time, also to later sessions with this peer
   * @param onRestart told when a session ends, so that all that was sent in it is void
   */
  public LinkSession(long peer, LongSupplier terms, Runnable onRestart) {
    this.peer = peer;
    this.terms = terms;
    this.onRestart = onRestart;
    ourTerm = terms.getAsLong();
  }

  /** Whether records can be sent. */
  public boolean isOpen() {
    return lanesHeard == ALL_LANES && theyAreReady;
  }

  /** Whether the peer still needs to hear something on each lane. */
  public boolean needsProbes() {
    return !theyAreReady;
  }

  /** Numbers the next message to the peer. */
  public Stamp stamp(double peerTime) {
    long sequence = isOpen() ? nextToSend++ : Stamp.UNNUMBERED;
    return new Stamp(peer, ourTerm, theirTerm, lanesHeard == ALL_LANES, sequence, peerTime);
  }

  /** Takes a message in any order. Follow it with {@link #poll} until that gives null. */
  public void accept(LinkMessage message, double now) {
    int heardBefore = lanesHeard;
    lanesHeard |= 1 << message.lane().code();
    if (lanesHeard == ALL_LANES && heardBefore != ALL_LANES) {
      restart();
    }
    Stamp stamp = message.stamp();
    if (stamp == null) {
      return;
    }
    if (stamp.senderTerm() > theirTerm) {
      theirTerm = stamp.senderTerm();
      theyAreReady = stamp.ready();
      clear();
    }
    boolean inSession = stamp.senderTerm() == theirTerm && stamp.receiverTerm() == ourTerm;
    if (inSession && stamp.sequence() >= nextToApply && !held.containsKey(stamp.sequence())) {
      waitingSince = held.isEmpty() ? now : waitingSince;
      held.put(stamp.sequence(), message);
      heldBytes += weight(message);
    }
  }

  /** The next message in order, if it has come. */
  public @Nullable LinkMessage poll(double now) {
    LinkMessage next = held.remove(nextToApply);
    if (next != null) {
      nextToApply++;
      heldBytes -= weight(next);
      waitingSince = now;
    }
    return next;
  }

  /** Whether a message is lost, so that only a {@link #restart} helps. */
  public boolean hasGap(double now) {
    return !held.isEmpty() && (now - waitingSince > GAP_SECONDS || heldBytes > MAX_HELD_BYTES);
  }

  /** Ends this session and starts the next. */
  public void restart() {
    ourTerm = terms.getAsLong();
    clear();
  }

  private void clear() {
    nextToSend = 0;
    nextToApply = 0;
    held.clear();
    heldBytes = 0;
    onRestart.run();
  }

  private static int weight(LinkMessage message) {
    return BYTES_TO_HOLD_A_MESSAGE + message.records().capacity();
  }
}
