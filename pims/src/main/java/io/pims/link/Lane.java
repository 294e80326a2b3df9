package io.pims.link;

/** The three ways from one server to another. Each keeps its own order, but not the others'. */
public enum Lane {
  /** To every server: discovery. */
  ADMIN,
  /** The sender's local channel: collision windows and snapshots. */
  APUM,
  /** The sender's local channel: interaction. */
  PUM;

  @SuppressWarnings("EnumOrdinal") // MessageFormatTest pins the order.
  byte code() {
    return (byte) ordinal();
  }
}
