package io.pims.server.gateway.ws;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.pims.server.ingress.Inbox;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Refusal;
import io.pims.wire.Verdict;
import io.pims.wire.json.JsonCommandDecoder;
import org.jspecify.annotations.Nullable;

/** Takes one client's whole messages to its inbox. */
final class WebSocketMessages extends SimpleChannelInboundHandler<WebSocketFrame> {
  private final JsonCommandDecoder decoder;
  private final int mostBytes;
  private final Inbox inbox;
  private final ControlFrames control;
  private boolean ended;

  WebSocketMessages(JsonCommandDecoder decoder, int mostBytes, Inbox inbox, ControlFrames control) {
    this.decoder = decoder;
    this.mostBytes = mostBytes;
    this.inbox = inbox;
    this.control = control;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
    if (ended) {
      return;
    }
    int size = frame.content().readableBytes();
    if (frame instanceof TextWebSocketFrame) {
      inbox.submit(decoder.decode(ByteBufUtil.getBytes(frame.content()), 0, size), size);
    } else if (frame instanceof BinaryWebSocketFrame) {
      Refusal refusal = new Refusal(ErrorCode.MALFORMED, "a message must be text, not binary");
      inbox.submit(Verdict.refused(null, refusal), size);
    } else if (frame instanceof PingWebSocketFrame ping) {
      control.answer(ping);
    } else if (frame instanceof CloseWebSocketFrame) {
      ended = true;
      inbox.disconnected();
    }
  }

  /** Part of a message is a sign of life too. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    inbox.touch();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    WebSocketCloseStatus status = statusFor(cause);
    if (status == null) {
      context.fireExceptionCaught(cause);
    } else if (!ended) {
      ended = true;
      control.setCloseStatus(status);
      inbox.refuseAndClose(
          status.equals(WebSocketCloseStatus.MESSAGE_TOO_BIG)
              ? new Refusal(
                  Limit.MESSAGE_BYTES, "a message must be at most " + mostBytes + " bytes")
              : new Refusal(ErrorCode.MALFORMED, "bad WebSocket frame: " + cause.getMessage()));
    }
  }

  /** Null unless the client's framing is at fault. */
  private static @Nullable WebSocketCloseStatus statusFor(Throwable cause) {
    if (cause instanceof CorruptedWebSocketFrameException corrupted) {
      return corrupted.closeStatus();
    } else if (cause instanceof PrematureChannelClosureException) {
      return WebSocketCloseStatus.PROTOCOL_ERROR;
    }
    return cause instanceof TooLongFrameException ? WebSocketCloseStatus.MESSAGE_TOO_BIG : null;
  }
}
