package io.pims.wire.datagram;

import static java.util.Objects.requireNonNull;

import io.pims.wire.Delivery;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Triple;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes the newest value of each field win when batches are taken out of order. It remembers a
 * batch only while an earlier one is missing, so traffic in order costs nothing. For one thread at
 * a time.
 */
public final class StaleFieldFilter {
  /** For one object, the number of the batch that last gave each field that a move may carry. */
  private static final class Newest {
    final long[] batches = new long[Field.IN_MOVES.size()];
    @Nullable Triple pos;

    boolean isAllUpTo(long number) {
      return Arrays.stream(batches).allMatch(batch -> batch <= number);
    }
  }

  private final Map<String, Newest> byId = new HashMap<>();
  private long forgottenUpTo;
  private long number;
  private boolean early;

  /** Starts on a batch that {@code taken} doesn't cover yet. */
  public void begin(long number, Receipt taken) {
    long upTo = taken.upTo();
    if (upTo > forgottenUpTo) {
      forgottenUpTo = upTo;
      byId.values().removeIf(newest -> newest.isAllUpTo(upTo));
    }
    this.number = number;
    early = number > upTo + 1;
  }

  /** Whether filtering would neither change nor remember anything. */
  public boolean isIdle() {
    return !early && byId.isEmpty();
  }

  /** The fields that no later batch has replaced; null if there were some and none is left. */
  public @Nullable Motion filter(Motion motion) {
    Newest newest =
        early ? byId.computeIfAbsent(motion.id(), id -> new Newest()) : byId.get(motion.id());
    if (newest == null) {
      return motion;
    }
    Motion fresh = motion;
    for (int i = 0; i < newest.batches.length; i++) {
      Field<?> field = Field.IN_MOVES.get(i);
      if (number < newest.batches[i]) {
        fresh =
            Motion.of(fresh.id(), GivenFields.copyOf(fresh).with(field, null), fresh.teleport());
      } else if (motion.get(field) != null) {
        newest.batches[i] = number;
      }
    }
    newest.pos = fresh.pos() == null ? newest.pos : fresh.pos();
    return fresh.isEmpty() && !motion.isEmpty() ? null : fresh;
  }

  /** An update must have a position, so a stale one is replaced by the newest. */
  public Delivery.@Nullable Update filter(Delivery.Update update) {
    String id = update.id();
    Motion fresh = filter(new Motion(id, update.pos(), update.state(), update.heading(), false));
    if (fresh == null) {
      return null;
    }
    Triple pos = fresh.pos() != null ? fresh.pos() : requireNonNull(byId.get(id)).pos;
    return new Delivery.Update(id, requireNonNull(pos), fresh.state(), fresh.heading());
  }

  /** An enter gives every field, so no earlier update may show after it. */
  public void entered(Delivery.Enter enter) {
    if (early) {
      Newest newest = byId.computeIfAbsent(enter.id(), id -> new Newest());
      Arrays.fill(newest.batches, number);
      newest.pos = enter.pos();
    }
  }
}
