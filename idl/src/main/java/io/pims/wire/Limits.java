package io.pims.wire;

import java.util.Arrays;

/** A value for each {@link Limit}. Immutable. */
public final class Limits {
  public static final Limits DEFAULT =
      new Limits(Arrays.stream(Limit.values()).mapToLong(Limit::defaultValue).toArray());

  private final long[] values;

  private Limits(long[] values) {
    this.values = values;
  }

  @SuppressWarnings("EnumOrdinal") // Read for every move; an EnumMap would box.
  public long get(Limit limit) {
    return values[limit.ordinal()];
  }

  /** Throws if the value exceeds an int, as the magnitude and the backlogs may. */
  public int getInt(Limit limit) {
    return Math.toIntExact(get(limit));
  }

  /** These limits with one replaced. */
  @SuppressWarnings("EnumOrdinal")
  public Limits with(Limit limit, long value) {
    if (value < 1 || value > limit.ceiling()) {
      throw new IllegalArgumentException(
          "the limit %s must be from 1 to %s, got %s"
              .formatted(limit.key(), limit.ceiling(), value));
    }
    long[] changed = values.clone();
    changed[limit.ordinal()] = value;
    return new Limits(changed);
  }
}
