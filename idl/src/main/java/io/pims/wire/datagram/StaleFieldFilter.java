package io.pims.wire.datagram;

import static java.util.Objects.requireNonNull;

import io.pims.wire.Delivery;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes the newest win when batches are taken out of order. It remembers what a batch said only
 * while an earlier one is missing, so traffic in order costs nothing. For one thread at a time.
 */
public final class StaleFieldFilter {
  /** The batch that last gave each part of one object. */
  private static final class Newest {
    long posIn;
    long stateIn;
    long headingIn;
    @Nullable Triple pos;
  }

  private final Map<String, Newest> byId = new HashMap<>();
  private long forgottenUpTo;
  private long number;
  private boolean early;

  /** What is sifted from now on comes from this batch, which {@code taken} doesn't cover yet. */
  public void begin(long number, Receipt taken) {
    long upTo = taken.upTo();
    if (upTo > forgottenUpTo) {
      forgottenUpTo = upTo;
      byId.values()
          .removeIf(
              newest -> Math.max(newest.posIn, Math.max(newest.stateIn, newest.headingIn)) <= upTo);
    }
    this.number = number;
    early = number > upTo + 1;
  }

  /** Whether sifting would neither change nor remember anything. */
  public boolean isIdle() {
    return !early && byId.isEmpty();
  }

  /** The parts that no later batch has replaced; null if it had some and none is left. */
  public @Nullable Motion filter(Motion motion) {
    Newest newest =
        early ? byId.computeIfAbsent(motion.id(), id -> new Newest()) : byId.get(motion.id());
    if (newest == null) {
      return motion;
    }
    Triple pos = number >= newest.posIn ? motion.pos() : null;
    Payload state = number >= newest.stateIn ? motion.state() : null;
    Triple heading = number >= newest.headingIn ? motion.heading() : null;
    if (pos != null) {
      newest.posIn = number;
      newest.pos = pos;
    }
    newest.stateIn = state == null ? newest.stateIn : number;
    newest.headingIn = heading == null ? newest.headingIn : number;
    Motion left = new Motion(motion.id(), pos, state, heading, motion.teleport());
    return pos == null && state == null && heading == null && !left.equals(motion) ? null : left;
  }

  /** Like a motion, but an update whose position is stale gets the newest one in its place. */
  public Delivery.@Nullable Update filter(Delivery.Update update) {
    String id = update.id();
    Motion left = filter(new Motion(id, update.pos(), update.state(), update.heading(), false));
    if (left == null) {
      return null;
    }
    Triple pos = left.pos() != null ? left.pos() : requireNonNull(byId.get(id)).pos;
    return new Delivery.Update(id, requireNonNull(pos), left.state(), left.heading());
  }

  /** An enter says everything, so no earlier update may show after it. */
  public void entered(Delivery.Enter enter) {
    if (early) {
      Newest newest = byId.computeIfAbsent(enter.id(), id -> new Newest());
      newest.posIn = number;
      newest.stateIn = number;
      newest.headingIn = number;
      newest.pos = enter.pos();
    }
  }
}
