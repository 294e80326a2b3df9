package io.pims.server.gateway.tcp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Waits for the byte that tells which protocol a client speaks, then steps out of the pipeline. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
final class ProtocolDetector extends ChannelInboundHandlerAdapter {
  static final long WITHIN_SECONDS = 10;

  private final IntConsumer onByte;
  private final Runnable onSilence;
  private @Nullable Future<?> deadline;

  /** One of the two is called, to fill the pipeline, unless the client goes first. */
  ProtocolDetector(IntConsumer onByte, Runnable onSilence) {
    this.onByte = onByte;
    this.onSilence = onSilence;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    Runnable giveUp =
        () -> {
          context.pipeline().remove(this);
          onSilence.run();
        };
    deadline = context.executor().schedule(giveUp, WITHIN_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    onByte.accept(bytes.getByte(bytes.readerIndex()));
    context.pipeline().remove(this);
    context.fireChannelRead(bytes);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
