package io.pims.server.broker;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes one connection's input to Artemis frame by frame, and holds it to the input limits. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
final class FrameGuard extends ByteToMessageDecoder {
  final Channel channel;

  private final InputLimits limits;
  private volatile boolean exempt;
  private boolean refused;
  private @Nullable FrameFormat format;

  /**
   * What Artemis has of a message that comes in fragments. A subscriber sends none in the core
   * protocol or AMQP, so there it is never reset.
   */
  private long fragmentBytes;

  FrameGuard(Channel channel, InputLimits limits) {
    this.channel = channel;
    this.limits = limits;
  }

  /** Lifts the limits, for a connection that has proved to be another server's. */
  void exempt() {
    exempt = true;
  }

  /** Artemis calls this while it reads the last piece of the frame. */
  void stompFrameEnded() {
    fragmentBytes = 0;
    limits.hold(channel, 0);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
    super.channelRead(context, message);
    if (!exempt) {
      limits.hold(channel, channel.isActive() ? fragmentBytes + actualReadableBytes() : 0);
    }
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (exempt) {
      out.add(in.readRetainedSlice(in.readableBytes()));
    } else if (refused) {
      in.skipBytes(in.readableBytes());
    } else if (format != null) {
      passFrame(format, in, false, out);
    } else if (in.readableBytes() >= FrameFormat.PREFIX_BYTES) {
      format = FrameFormat.detect(in);
      if (format == null) {
        refuse(in);
      } else {
        passFrame(format, in, true, out);
      }
    }
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    limits.hold(channel, 0);
  }

  private void passFrame(FrameFormat format, ByteBuf in, boolean first, List<Object> out) {
    int heartBeats = format == FrameFormat.STOMP && fragmentBytes == 0 ? lineEndsAtStart(in) : 0;
    if (heartBeats > 0) {
      out.add(in.readRetainedSlice(heartBeats));
      return;
    }
    long bytes = format.frameBytes(in, first);
    if (!limits.admitFrame(channel, fragmentBytes + bytes)) {
      refuse(in);
    } else if (in.readableBytes() >= bytes) {
      ByteBuf frame = in.readRetainedSlice((int) bytes);
      out.add(frame);
      if (format.isFragment(frame)) {
        fragmentBytes += bytes;
      } else {
        limits.hold(channel, fragmentBytes);
      }
    }
  }

  private static int lineEndsAtStart(ByteBuf in) {
    int other = in.forEachByte(b -> b == '\n' || b == '\r');
    return other < 0 ? in.readableBytes() : other - in.readerIndex();
  }

  private void refuse(ByteBuf in) {
    refused = true;
    in.skipBytes(in.readableBytes());
    channel.close();
  }
}
