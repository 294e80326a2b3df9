package io.pims.server.gateway.tcp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.pims.server.egress.Encoding;
import io.pims.server.ingress.Inbox;
import io.pims.wire.ErrorCode;
import io.pims.wire.Refusal;
import io.pims.wire.binary.BinaryDeliveries;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.Preamble;
import java.nio.ByteBuffer;
import java.util.List;

/** The binary protocol's framing: a preamble, then frames behind their lengths. */
public final class BinaryFrames extends ByteToMessageDecoder {
  /** One instance, since a delivery keeps its bytes by encoding. */
  public static final Encoding ENCODING =
      message -> BinaryDeliveries.encode(message.delivery(), message.handle());

  /** Takes each frame's body, which is valid only during the call. */
  @FunctionalInterface
  public interface Sink {
    /** Throwing ends the connection. */
    void accept(FrameReader frame) throws Refusal;
  }

  private final int mostBytes;
  private final Inbox inbox;
  private final Sink sink;
  private boolean begun;
  private boolean discarding;

  public BinaryFrames(int mostBytes, Inbox inbox, Sink sink) {
    this.mostBytes = mostBytes;
    this.inbox = inbox;
    this.sink = sink;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
    inbox.touch();
    try {
      if (!discarding && (begun || begin(in))) {
        ByteBuffer stream = in.nioBuffer();
        int before = stream.remaining();
        for (FrameReader frame; (frame = FrameReader.next(stream, mostBytes)) != null; ) {
          sink.accept(frame);
        }
        in.skipBytes(before - stream.remaining());
      }
    } catch (Refusal refusal) {
      discarding = true;
      inbox.refuseAndClose(refusal);
    }
    if (discarding) {
      in.skipBytes(in.readableBytes());
    }
  }

  private boolean begin(ByteBuf in) throws Refusal {
    if (in.readableBytes() >= Preamble.BYTES) {
      int version = in.skipBytes(1).readUnsignedByte();
      if (version != Preamble.VERSION) {
        throw new Refusal(
            ErrorCode.INVALID, "version must be " + Preamble.VERSION + ", got " + version);
      }
      begun = true;
    }
    return begun;
  }
}
