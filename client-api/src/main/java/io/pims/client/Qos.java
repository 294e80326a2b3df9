package io.pims.client;

import io.pims.wire.EventQos;

/** How surely an event is delivered. */
public enum Qos {
  /** Once, and in the sender's order, unless {@link Listener#onGap} says otherwise. */
  RELIABLE,
  /** At most once: it may be shed under pressure. */
  LOSSY;

  EventQos toWire() {
    return switch (this) {
      case RELIABLE -> EventQos.RELIABLE;
      case LOSSY -> EventQos.LOSSY;
    };
  }
}
