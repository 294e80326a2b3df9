package io.pims.wire;

/** How surely an event is delivered. */
public enum EventQos {
  /** Once, and in the sender's order. */
  RELIABLE,
  /** At most once: it may be shed under pressure. */
  LOSSY
}
