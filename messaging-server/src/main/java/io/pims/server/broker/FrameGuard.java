package io.pims.server.broker;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.pims.server.admin.metrics.Metrics;
import io.pims.transport.UnfinishedInput;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes one connection's input to Artemis frame by frame, and holds it to the input limits. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
final class FrameGuard extends ByteToMessageDecoder {
  /** The limits that all of the port's connections share. */
  record Budget(long mostFrameBytes, UnfinishedInput<FrameGuard> total, Metrics metrics) {
    static Budget of(Limits limits, Metrics metrics) {
      return new Budget(
          limits.get(Limit.BROKER_FRAME_BYTES),
          new UnfinishedInput<>(
              limits.get(Limit.TOTAL_INPUT_BYTES),
              oldest -> oldest.closeAt(Limit.TOTAL_INPUT_BYTES)),
          metrics);
    }
  }

  final Channel channel;

  private final Budget budget;
  private volatile boolean exempt;
  private volatile boolean refused;
  private @Nullable FrameFormat format;

  /**
   * What Artemis has of a message that comes in fragments. A subscriber sends none in the core
   * protocol or AMQP, so there it is never reset.
   */
  private long fragmentBytes;

  FrameGuard(Channel channel, Budget budget) {
    this.channel = channel;
    this.budget = budget;
  }

  /** Lifts the limits, for a connection that has proved to be another server's. */
  void exempt() {
    exempt = true;
  }

  /** Artemis calls this while it reads the last piece of the frame. */
  void stompFrameEnded() {
    fragmentBytes = 0;
    hold(0);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
    super.channelRead(context, message);
    if (!exempt) {
      hold(fragmentBytes + actualReadableBytes());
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
        refuse();
      } else {
        passFrame(format, in, true, out);
      }
    }
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    hold(0);
  }

  private void passFrame(FrameFormat format, ByteBuf in, boolean first, List<Object> out) {
    int heartBeats = format == FrameFormat.STOMP && fragmentBytes == 0 ? lineEndsAtStart(in) : 0;
    if (heartBeats > 0) {
      out.add(in.readRetainedSlice(heartBeats));
      return;
    }
    long bytes = format.frameBytes(in, first);
    if (fragmentBytes + bytes > budget.mostFrameBytes()) {
      closeAt(Limit.BROKER_FRAME_BYTES);
    } else if (in.readableBytes() >= bytes) {
      ByteBuf frame = in.readRetainedSlice((int) bytes);
      out.add(frame);
      if (format.isFragment(frame)) {
        fragmentBytes += bytes;
      } else {
        hold(fragmentBytes);
      }
    }
  }

  private static int lineEndsAtStart(ByteBuf in) {
    int other = in.forEachByte(b -> b == '\n' || b == '\r');
    return other < 0 ? in.readableBytes() : other - in.readerIndex();
  }

  private void hold(long bytes) {
    budget.total().hold(this, refused || bytes <= UnfinishedInput.FREE_BYTES ? 0 : bytes);
  }

  private void closeAt(Limit limit) {
    budget.metrics().limitHit(limit);
    refuse();
  }

  /** On any thread. Whatever else arrives is discarded. */
  private void refuse() {
    refused = true;
    channel.close();
  }
}
