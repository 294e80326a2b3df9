package io.pims.client;

/** How surely an event is delivered. */
public enum Qos {
  /** Once, and in the sender's order, unless {@link Listener#onGap} says otherwise. */
  RELIABLE,
  /** At most once: it may be shed under pressure. */
  LOSSY;

  io.pims.wire.Qos toWire() {
    return switch (this) {
      case RELIABLE -> io.pims.wire.Qos.RELIABLE;
      case LOSSY -> io.pims.wire.Qos.LOSSY;
    };
  }
}
