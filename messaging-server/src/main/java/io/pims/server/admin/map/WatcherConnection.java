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
 * One watcher's connection to the map feed. Its next picture is begun only when the last has been
 * written, so a slow watcher gets fewer, and holds one request and one picture at most.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write fails only if the watcher has gone.
final class WatcherConnection extends SimpleChannelInboundHandler<WebSocketFrame> {
  private static final Logger LOG = LoggerFactory.getLogger(WatcherConnection.class);

  private final MapFeed feed;
  private boolean hasSlot;
  private @Nullable PictureRequest waiting;
  private MapSnapshotter.@Nullable Job job;

  WatcherConnection(MapFeed feed) {
    this.feed = feed;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
    if (!context.channel().isActive()) {
      return;
    }
    if (frame instanceof TextWebSocketFrame text) {
      take(context, PictureRequest.parse(text.text()));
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
    if (job != null) {
      feed.snapshotter.withdraw(job);
    }
    if (hasSlot) {
      feed.watcherSlots.release();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("Closing a watcher's connection", cause);
    context.close();
  }

  private void take(ChannelHandlerContext context, @Nullable PictureRequest request) {
    if (request == null) {
      refuse(
          context,
          WebSocketCloseStatus.INVALID_PAYLOAD_DATA,
          "this server takes asks of version " + PictureRequest.VERSION);
    } else if (feed.verifier.observesUntil(request.token()).isEmpty()) {
      refuse(
          context,
          WebSocketCloseStatus.POLICY_VIOLATION,
          "watching needs an observer's token: add #token=... to the address");
    } else if (!hasSlot && !feed.watcherSlots.tryAcquire()) {
      refuse(
          context,
          WebSocketCloseStatus.TRY_AGAIN_LATER,
          MapFeed.MOST_WATCHERS + " others are watching already");
    } else {
      hasSlot = true;
      if (waiting != null) {
        feed.overwritten.increment();
      }
      waiting = request;
      beginIfFree(context);
    }
  }

  private void beginIfFree(ChannelHandlerContext context) {
    PictureRequest request = waiting;
    if (request != null && job == null) {
      waiting = null;
      // Unlike submitting a task, completing a promise can't throw once the network has stopped.
      Promise<MapSnapshot> snapshot = context.executor().newPromise();
      snapshot.addListener(done -> send(context, feed.encoder.encode(request, snapshot.getNow())));
      job = new MapSnapshotter.Job(request, snapshot::setSuccess);
      feed.snapshotter.submit(job);
    }
  }

  private void send(ChannelHandlerContext context, ByteBuf picture) {
    context
        .writeAndFlush(new BinaryWebSocketFrame(picture))
        .addListener(
            written -> {
              job = null;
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
