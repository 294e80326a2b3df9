package io.pims.server.broker;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** Where the frames of each protocol on port P+3 end. Each method reads at the reader index. */
enum FrameFormat {
  /** After a greeting, each frame is a length that excludes itself, and a packet's type. */
  CORE {
    private static final int GREETING_BYTES = 7;
    private static final int SEND_LARGE = 72;
    private static final int SEND_CONTINUATION = 73;

    @Override
    long frameBytes(ByteBuf in, boolean first) {
      return first
          ? GREETING_BYTES
          : Integer.BYTES
              + (in.readableBytes() < Integer.BYTES ? 0 : in.getUnsignedInt(in.readerIndex()));
    }

    @Override
    boolean isFragment(ByteBuf frame) {
      int type = byteAt(frame, Integer.BYTES);
      return type == SEND_LARGE || type == SEND_CONTINUATION;
    }
  },

  /**
   * Each frame starts with its whole length. A protocol header comes first, and again after SASL.
   */
  AMQP {
    private static final int PROTOCOL_HEADER = 0x414D5150; // "AMQP"
    private static final int HEADER_BYTES = 8;
    private static final int SMALL_ULONG = 0x53;
    private static final int ULONG = 0x80;
    private static final int TRANSFER = 0x14;

    /** Above the transfers with which a subscriber begins and commits transactions. */
    private static final int SMALL_TRANSFER_BYTES = 256;

    @Override
    long frameBytes(ByteBuf in, boolean first) {
      long length = in.readableBytes() < HEADER_BYTES ? 0 : in.getUnsignedInt(in.readerIndex());
      return length == PROTOCOL_HEADER ? HEADER_BYTES : Math.max(length, HEADER_BYTES);
    }

    @Override
    boolean isFragment(ByteBuf frame) {
      if (frame.readableBytes() <= SMALL_TRANSFER_BYTES) {
        return false;
      }
      int descriptor = 4 * byteAt(frame, Integer.BYTES) + 1;
      return switch (byteAt(frame, descriptor)) {
        case SMALL_ULONG -> byteAt(frame, descriptor + 1) == TRANSFER;
        case ULONG -> byteAt(frame, descriptor + Long.BYTES) == TRANSFER;
        default -> true;
      };
    }
  },

  /** Only Artemis's parser knows which NUL ends a frame, so it gets the pieces between them. */
  STOMP {
    @Override
    long frameBytes(ByteBuf in, boolean first) {
      int beforeNul = in.bytesBefore((byte) 0);
      return beforeNul < 0 ? in.readableBytes() : beforeNul + 1;
    }

    @Override
    boolean isFragment(ByteBuf frame) {
      return true;
    }
  };

  /** How many bytes tell the protocols apart. */
  static final int PREFIX_BYTES = 8;

  /** The protocol that a connection starts with, or null if it is none of these. */
  static @Nullable FrameFormat detect(ByteBuf in) {
    String start = in.toString(in.readerIndex(), PREFIX_BYTES, US_ASCII);
    if (start.startsWith("ARTEMIS")) {
      return CORE;
    } else if (start.startsWith("AMQP")) {
      return AMQP;
    }
    return start.startsWith("CONNECT") || start.startsWith("STOMP") ? STOMP : null;
  }

  /** The size of the next frame, or its least size while its header is incomplete. */
  abstract long frameBytes(ByteBuf in, boolean first);

  /** Whether Artemis may keep the frame as part of a longer message, before any security check. */
  abstract boolean isFragment(ByteBuf frame);

  private static int byteAt(ByteBuf frame, int offset) {
    return offset < frame.readableBytes()
        ? frame.getUnsignedByte(frame.readerIndex() + offset)
        : -1;
  }
}
