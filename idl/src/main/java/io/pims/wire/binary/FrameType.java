package io.pims.wire.binary;

/**
 * The first byte of the frames that transports tell apart without decoding them. {@link
 * BinaryCommands} and {@link BinaryDeliveries} hold the other codes.
 */
public final class FrameType {
  public static final int MOVE = 0x03;
  public static final int ENTER = 0x14;
  public static final int UPDATE = 0x15;
  public static final int LEAVE = 0x16;
  public static final int TICKET = 0x21;
  public static final int BATCH = 0x22;

  private FrameType() {}
}
