package io.pims.server.gateway.tcp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.pims.server.ingress.Inbox;
import io.pims.wire.Refusal;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The start of a pipeline: tells the inbox how much its decoders hold of an unfinished message. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
final class UnfinishedInputMeter extends ChannelInboundHandlerAdapter {
  /** Time for the refusal to go out. Only closing frees the decoders' buffers. */
  private static final long PARTING_MILLIS = 100;

  private final Inbox inbox;
  private final Consumer<Refusal> hangUp;
  private volatile boolean evicted;
  private long heldBytes;

  UnfinishedInputMeter(Channel channel, Inbox inbox) {
    this.inbox = inbox;
    hangUp =
        refusal -> {
          evicted = true;
          inbox.refuseAndClose(refusal);
          channel
              .eventLoop()
              .schedule(() -> channel.close(), PARTING_MILLIS, TimeUnit.MILLISECONDS);
        };
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    if (evicted) {
      bytes.release();
      return;
    }
    int size = bytes.readableBytes();
    long messagesBefore = inbox.messages();
    context.fireChannelRead(bytes);
    hold(inbox.messages() == messagesBefore ? heldBytes + size : 0);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    hold(0);
    context.fireChannelInactive();
  }

  private void hold(long bytes) {
    inbox.holdsUnfinished(heldBytes, bytes, hangUp);
    heldBytes = bytes;
  }
}
