package io.pims.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.wire.Delivery;

/** What another object sent with {@link PimsClient#send}. Immutable. */
public final class Event {
  private final Delivery.Event event;

  Event(Delivery.Event event) {
    this.event = event;
  }

  /** The sender's id. */
  public String from() {
    return event.from();
  }

  public String kind() {
    return event.kind();
  }

  /** A copy of the application's bytes. */
  public byte[] data() {
    return event.data().toBytes();
  }

  /** The data read as UTF-8. */
  public String text() {
    return new String(data(), UTF_8);
  }

  @Override
  public String toString() {
    return "Event[from=%s, kind=%s, %d bytes]".formatted(from(), kind(), event.data().size());
  }
}
