package io.pims.predict;

/** One server's time, in seconds, as far as this server knows it. */
final class Timeline {
  double now;

  /** The last moment whose news has arrived. For this server's own time, that is {@link #now}. */
  double heardAt;
}
