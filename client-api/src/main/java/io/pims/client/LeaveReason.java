package io.pims.client;

import io.pims.wire.LeaveCode;

/** Why an observer stopped seeing an object. */
public enum LeaveReason {
  /** They are too far apart. */
  RANGE,
  /** One of the two was removed. */
  REMOVED,
  /** The object's server can't be reached. */
  LOST;

  static LeaveReason from(LeaveCode reason) {
    return switch (reason) {
      case RANGE -> RANGE;
      case REMOVED -> REMOVED;
      case LOST -> LOST;
    };
  }
}
