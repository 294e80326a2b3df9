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
  SLOW_CONSUMER,
  LIMIT,
  SHUTDOWN
}
