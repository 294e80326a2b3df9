package io.pims.server.loop;

/** The clients' part in each turn of the {@link EngineLoop}. All calls are on its thread. */
public interface ClientSide {
  /** Carries out what clients have sent, and returns whether a sync wants a tick at once. */
  boolean serve(long nowNanos);

  /** Delivers what the tick produced. */
  void afterTick(long nowNanos);

  /** Closes every connection and saves positions. */
  void shutDown();
}
