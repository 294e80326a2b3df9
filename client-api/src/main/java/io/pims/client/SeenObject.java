package io.pims.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.pims.wire.Delivery;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An object as this client last heard of it. Immutable: an update makes a new one. */
public final class SeenObject {
  private final Delivery.Enter enter;
  private final Triple position;
  private final Payload state;
  private final @Nullable Triple heading;

  SeenObject(Delivery.Enter enter) {
    this(enter, enter.pos(), enter.state(), enter.heading());
  }

  private SeenObject(
      Delivery.Enter enter, Triple position, Payload state, @Nullable Triple heading) {
    this.enter = enter;
    this.position = position;
    this.state = state;
    this.heading = heading;
  }

  public String id() {
    return enter.id();
  }

  public String name() {
    return enter.name();
  }

  public String type() {
    return enter.type();
  }

  public Vector position() {
    return Vector.from(position);
  }

  public Optional<Vector> heading() {
    return Optional.ofNullable(heading).map(Vector::from);
  }

  /** A copy of the application's bytes. */
  public byte[] state() {
    return state.toBytes();
  }

  /** The state read as UTF-8. */
  public String stateText() {
    return new String(state(), UTF_8);
  }

  @Override
  public String toString() {
    return "SeenObject[id=%s, name=%s, position=%s]".formatted(id(), name(), position());
  }

  /** Replaces the parts that are not null. */
  SeenObject with(
      @Nullable Triple newPosition, @Nullable Payload newState, @Nullable Triple newHeading) {
    return new SeenObject(
        enter,
        requireNonNullElse(newPosition, position),
        requireNonNullElse(newState, state),
        newHeading == null ? heading : newHeading);
  }
}
