package io.pims.server.broker;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Holds back a connection's output for a while. Blocking in the broker's callback instead would
 * stall the network thread, which serves other connections too.
 */
final class HeldOutput extends ChannelOutboundHandlerAdapter {
  private final CompletableFuture<?> release;
  private final Duration limit;

  private HeldOutput(CompletableFuture<?> release, Duration limit) {
    this.release = release;
    this.limit = limit;
  }

  static void until(CompletableFuture<?> release, Duration limit, Channel connection) {
    if (!release.isDone()) {
      connection.pipeline().addFirst(new HeldOutput(release, limit));
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Releasing can't fail.
  public void handlerAdded(ChannelHandlerContext context) {
    Runnable letGo =
        () -> {
          if (!context.isRemoved()) {
            context.pipeline().remove(this);
            context.channel().flush();
          }
        };
    context.executor().schedule(letGo, limit.toNanos(), TimeUnit.NANOSECONDS);
    release.thenRunAsync(letGo, context.executor());
  }

  @Override
  public void flush(ChannelHandlerContext context) {}
}
