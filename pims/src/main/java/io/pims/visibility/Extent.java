package io.pims.visibility;

import io.pims.match.Role;
import org.jspecify.annotations.Nullable;

/** One object's reach in one space. An object's extents form a list. */
final class Extent {
  final Space space;
  final int object;
  final Role role;
  final double radius;
  final @Nullable Extent next;

  /** Its handle in the space's tracker, if that has one. */
  int trackerHandle;

  Extent(Space space, int object, Role role, double radius, @Nullable Extent next) {
    this.space = space;
    this.object = object;
    this.role = role;
    this.radius = radius;
    this.next = next;
  }
}
