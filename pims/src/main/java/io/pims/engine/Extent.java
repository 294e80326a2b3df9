package io.pims.engine;

/** One of a body's entries in a tracker. */
record Extent(Space space, int handle, double radius) {
  static final Extent[] NONE = {};
}
