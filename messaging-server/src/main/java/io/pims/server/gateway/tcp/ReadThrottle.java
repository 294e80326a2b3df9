package io.pims.server.gateway.tcp;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;

/**
 * Makes a pause in reading hold. Netty's decoders ask for more input whenever they have passed no
 * message on, and ours hand theirs to the inbox instead, so they would read a flood without end.
 */
final class ReadThrottle extends ChannelOutboundHandlerAdapter {
  @Override
  public void read(ChannelHandlerContext context) {
    if (context.channel().config().isAutoRead()) {
      context.read();
    }
  }
}
