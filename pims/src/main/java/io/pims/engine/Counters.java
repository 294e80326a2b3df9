package io.pims.engine;

/** The values of the {@link EngineCounter}s. */
final class Counters {
  private final long[] values = new long[EngineCounter.values().length];

  @SuppressWarnings("EnumOrdinal") // An EnumMap would box on every move.
  void add(EngineCounter counter, long amount) {
    values[counter.ordinal()] += amount;
  }

  @SuppressWarnings("EnumOrdinal")
  long get(EngineCounter counter) {
    return values[counter.ordinal()];
  }
}
