package io.pims.wire;

/** An event's delivery guarantee. */
public enum EventQos {
  /** Once, and in the sender's order. */
  RELIABLE,
  /** At most once: it may be shed under pressure. */
  LOSSY
}
