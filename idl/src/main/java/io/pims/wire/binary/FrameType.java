package io.pims.wire.binary;

/** The first byte of a frame's body. */
public final class FrameType {
  static final int HELLO = 0x01;
  static final int REGISTER = 0x02;
  public static final int MOVE = 0x03;
  static final int CHANGE = 0x04;
  static final int DEREGISTER = 0x05;
  static final int SEND = 0x06;
  static final int SYNC = 0x07;
  static final int BYE = 0x08;
  static final int PING = 0x09;
  static final int FOLLOW = 0x0a;
  static final int HANDOVER = 0x0b;

  static final int WELCOME = 0x11;
  static final int REGISTERED = 0x12;
  static final int OK = 0x13;
  public static final int ENTER = 0x14;
  public static final int UPDATE = 0x15;
  public static final int LEAVE = 0x16;
  static final int EVENT = 0x17;
  static final int ERROR = 0x18;
  static final int REDIRECT = 0x19;

  public static final int TICKET = 0x21;
  public static final int BATCH = 0x22;

  private FrameType() {}
}
