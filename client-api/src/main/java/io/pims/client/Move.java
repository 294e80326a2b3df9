package io.pims.client;

import io.pims.wire.Motion;
import io.pims.wire.Payload;

/**
 * A new position, state or heading for one object; what isn't given stays. Immutable: each {@code
 * with} method returns a changed copy.
 */
public final class Move {
  private final Motion motion;

  private Move(Motion motion) {
    this.motion = motion;
  }

  public static Move to(String id, Vector position) {
    return new Move(Motion.to(id, position.toWire()));
  }

  /** A jump that is no part of the object's path. */
  public static Move teleport(String id, Vector position) {
    return new Move(new Motion(id, position.toWire(), null, null, true));
  }

  /** Keeps the position, to carry only a state or a heading. */
  public static Move inPlace(String id) {
    return new Move(new Motion(id, null, null, null, false));
  }

  public Move withState(byte[] state) {
    return withState(Payload.of(state));
  }

  /** The text's UTF-8 bytes. */
  public Move withState(String state) {
    return withState(Payload.of(state));
  }

  private Move withState(Payload state) {
    return new Move(
        new Motion(motion.id(), motion.pos(), state, motion.heading(), motion.teleport()));
  }

  public Move withHeading(Vector heading) {
    return new Move(
        new Motion(motion.id(), motion.pos(), motion.state(), heading.toWire(), motion.teleport()));
  }

  Motion toWire() {
    return motion;
  }
}
