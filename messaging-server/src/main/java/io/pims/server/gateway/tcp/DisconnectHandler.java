package io.pims.server.gateway.tcp;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.pims.server.ingress.Inbox;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The end of a pipeline: tells the inbox when the client has gone. It brings a {@link ReadThrottle}
 * and an {@link UnfinishedInputMeter}.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
public final class DisconnectHandler extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(DisconnectHandler.class);

  private final Inbox inbox;

  public DisconnectHandler(Inbox inbox) {
    this.inbox = inbox;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    context
        .pipeline()
        .addFirst(new ReadThrottle(), new UnfinishedInputMeter(context.channel(), inbox));
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inbox.disconnected();
      SocketChannel channel = (SocketChannel) context.channel();
      if (channel.isOutputShutdown()) {
        channel.close();
      }
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    inbox.disconnected();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      LOG.error("Closing a client after a fault", cause);
    }
    context.close();
  }
}
