package io.pims.engine;

/** Why an observer stopped seeing an object. */
public enum LeaveReason {
  /** They are too far apart. */
  RANGE,
  /** One of them was removed. */
  REMOVED,
  /** The object's server can't be reached. */
  LOST
}
