package io.pims.link;

/** What a record says. The ordinal is its byte on the wire, so new types go at the end. */
public enum RecordType {
  /** A new or changed object, live from now on. */
  DESCRIBE,
  /** A position; every move after it will be sent. */
  LIVE,
  /** A position; moves after it may not be sent. */
  DORMANT,
  /** A position; the object stays live or dormant as it was. */
  REFRESH,
  /** The object was removed. */
  REMOVE,
  /** The object has another owner now. */
  RELEASE,
  /** Every object has been described. */
  SNAPSHOT_END,
  SYNC_ASK,
  SYNC_ANSWER,
  /** The sender is shutting down. */
  GOODBYE,
  /** The corners of the swept path that led to the position before this record. */
  PATH,
  /** The receiver's swept object passed this one. */
  PASS,
  EVENT,
  /** The description before this record takes its object from another server. */
  CLAIM,
  /** From here on, the sender's events reach the named object through its new owner. */
  HANDOVER_MARKER,
  /** The sender is about to claim the named object, and asks its owner for the latest of it. */
  REQUEST,
  /** The sender is about to shut down, and others may take its objects. */
  RETIRING;

  @SuppressWarnings("EnumOrdinal") // MessageFormatTest pins the order.
  byte code() {
    return (byte) ordinal();
  }
}
