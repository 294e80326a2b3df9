package io.pims.wire.binary;

/** The two bytes that a binary client starts with: one of the marks, then the version. */
public final class Preamble {
  /** Frames on this connection alone. No UTF-8 text can start with either mark. */
  public static final byte STREAM = (byte) 0xb5;

  /** Frames on this connection, and datagrams beside it. */
  public static final byte DATAGRAMS = (byte) 0xb6;

  public static final byte VERSION = 1;
  public static final int BYTES = 2;

  private Preamble() {}
}
