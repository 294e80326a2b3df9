package io.pims.wire;

import org.jspecify.annotations.Nullable;

/** One entry of a move. A null part stays as it is. */
public record Motion(
    String id,
    @Nullable Triple pos,
    @Nullable Payload state,
    @Nullable Triple heading,
    boolean teleport) {
  /** A new position and nothing else. */
  public static Motion to(String id, Triple pos) {
    return new Motion(id, pos, null, null, false);
  }
}
