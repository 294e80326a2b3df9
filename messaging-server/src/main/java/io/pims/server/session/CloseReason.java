package io.pims.server.session;

/** Why a client's connection ended. */
enum CloseReason {
  BYE,
  /** The other end closed, or the connection broke. */
  VANISHED,
  /** Its session was resumed on another connection. */
  REPLACED,
  /** Its session was resumed on another server. */
  MOVED,
  TIMEOUT,
  /** It sent something that the gateway can't go on from, such as an oversized message. */
  REFUSED,
  /** Its hello had no token that would do. */
  UNAUTHORIZED,
  /** Its token ran out. */
  EXPIRED,
  SLOW_CONSUMER,
  LIMIT,
  SHUTDOWN
}
