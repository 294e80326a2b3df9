package io.pims.server.channel.jms;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.AttributeKey;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.apache.activemq.artemis.core.protocol.stomp.StompConnection;
import org.apache.activemq.artemis.core.protocol.stomp.StompFrame;
import org.apache.activemq.artemis.core.protocol.stomp.StompFrameInterceptor;
import org.apache.activemq.artemis.core.remoting.impl.netty.ActiveMQChannelHandler;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConnectionPlugin;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/** Artemis gathers a STOMP frame of any length. A subscriber has only short things to say. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
final class StompFrameLimit implements ActiveMQServerConnectionPlugin, StompFrameInterceptor {
  private static final int MOST_BYTES = 128 << 10;
  private static final AttributeKey<AtomicInteger> UNFINISHED =
      AttributeKey.valueOf(StompFrameLimit.class, "unfinished");

  private final LongAdder dropped;

  StompFrameLimit(LongAdder dropped) {
    this.dropped = dropped;
  }

  @Override
  public void afterCreateConnection(RemotingConnection connection) {
    if (connection instanceof StompConnection
        && connection.getTransportConnection() instanceof NettyConnection netty) {
      Channel channel = netty.getChannel();
      AtomicInteger unfinished = new AtomicInteger();
      channel.attr(UNFINISHED).set(unfinished);
      String decoder = channel.pipeline().context(ActiveMQChannelHandler.class).name();
      channel.pipeline().addBefore(decoder, null, new Meter(unfinished));
    }
  }

  @Override
  public boolean intercept(StompFrame frame, RemotingConnection connection) {
    if (connection.getTransportConnection() instanceof NettyConnection netty
        && netty.getChannel().hasAttr(UNFINISHED)) {
      netty.getChannel().attr(UNFINISHED).get().set(0);
    }
    return true;
  }

  private final class Meter extends ChannelInboundHandlerAdapter {
    private final AtomicInteger unfinished;

    Meter(AtomicInteger unfinished) {
      this.unfinished = unfinished;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ByteBuf bytes = (ByteBuf) message;
      boolean heartBeat =
          unfinished.get() == 0 && bytes.forEachByte(b -> b == '\n' || b == '\r') < 0;
      if (heartBeat || unfinished.addAndGet(bytes.readableBytes()) <= MOST_BYTES) {
        context.fireChannelRead(bytes);
      } else {
        dropped.increment();
        bytes.release();
        context.close();
      }
    }
  }
}
