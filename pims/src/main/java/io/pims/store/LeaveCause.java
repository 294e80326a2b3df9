package io.pims.store;

/** Why an observer stops seeing an object. */
public enum LeaveCause {
  RANGE,
  REMOVED,
  /** The object's server can't be reached, or the observer has gone to another server. */
  LOST
}
