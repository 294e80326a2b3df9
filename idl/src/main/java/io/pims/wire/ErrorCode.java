package io.pims.wire;

/** The kind of a refusal. */
public enum ErrorCode {
  /** The message can't be read at all. */
  MALFORMED,
  /** A field is missing, unknown, of the wrong type or senseless. */
  INVALID,
  /** No such object, or not this client's. */
  UNKNOWN_OBJECT,
  /** One of the {@link Limits} would be passed. */
  LIMIT,
  UNAUTHORIZED,
  UNAVAILABLE,
  SLOW_CONSUMER
}
