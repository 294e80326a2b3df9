package io.pims.server.admin.map;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.util.concurrent.Promise;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to the feed. Its next picture is begun only when the last has been written, so a
 * slow watcher gets fewer, and holds one ask and one picture at most.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write fails only if the watcher has gone.
final class Watcher extends SimpleChannelInboundHandler<WebSocketFrame> {
  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);

  private final MapFeed feed;
  private boolean seated;
  private @Nullable Ask waiting;
  private Surveyor.@Nullable Request underWay;

  Watcher(MapFeed feed) {
    this.feed = feed;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
    if (!context.channel().isActive()) {
      return;
    }
    if (frame instanceof TextWebSocketFrame text) {
      take(context, Ask.parse(text.text()));
    } else if (frame instanceof BinaryWebSocketFrame) {
      take(context, null);
    } else if (frame instanceof PingWebSocketFrame && context.channel().isWritable()) {
      context.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
    } else if (frame instanceof CloseWebSocketFrame) {
      close(context, WebSocketCloseStatus.NORMAL_CLOSURE, "");
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    waiting = null;
    if (underWay != null) {
      feed.surveyor.withdraw(underWay);
    }
    if (seated) {
      feed.seats.release();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("Closing a watcher's connection", cause);
    context.close();
  }

  private void take(ChannelHandlerContext context, @Nullable Ask ask) {
    if (ask == null) {
      refuse(
          context,
          WebSocketCloseStatus.INVALID_PAYLOAD_DATA,
          "this server takes asks of version " + Ask.VERSION);
    } else if (feed.gate.observesUntil(ask.token()).isEmpty()) {
      refuse(
          context,
          WebSocketCloseStatus.POLICY_VIOLATION,
          "watching needs an observer's token: add #token=... to the address");
    } else if (!seated && !feed.seats.tryAcquire()) {
      refuse(
          context,
          WebSocketCloseStatus.TRY_AGAIN_LATER,
          MapFeed.MOST_WATCHERS + " others are watching already");
    } else {
      seated = true;
      if (waiting != null) {
        feed.overwritten.increment();
      }
      waiting = ask;
      beginIfFree(context);
    }
  }

  private void beginIfFree(ChannelHandlerContext context) {
    Ask ask = waiting;
    if (ask != null && underWay == null) {
      waiting = null;
      // Unlike a task, a promise doesn't throw at the engine's thread once the network has stopped.
      Promise<Survey> survey = context.executor().newPromise();
      survey.addListener(done -> send(context, feed.pictures.encode(ask, survey.getNow())));
      underWay = new Surveyor.Request(ask, survey::setSuccess);
      feed.surveyor.submit(underWay);
    }
  }

  private void send(ChannelHandlerContext context, ByteBuf picture) {
    context
        .writeAndFlush(new BinaryWebSocketFrame(picture))
        .addListener(
            written -> {
              underWay = null;
              beginIfFree(context);
            });
  }

  private void refuse(ChannelHandlerContext context, WebSocketCloseStatus status, String reason) {
    feed.refused.increment();
    close(context, status, reason);
  }

  /** Doesn't wait for the write, as the watcher may have stopped reading. */
  private static void close(
      ChannelHandlerContext context, WebSocketCloseStatus status, String reason) {
    context.writeAndFlush(new CloseWebSocketFrame(status, reason));
    context.close();
  }
}
