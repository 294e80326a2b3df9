package io.pims.wire;

/** Why an observer stops seeing an object. */
public enum LeaveCode {
  RANGE,
  REMOVED,
  LOST
}
