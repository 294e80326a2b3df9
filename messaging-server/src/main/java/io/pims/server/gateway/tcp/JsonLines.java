package io.pims.server.gateway.tcp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.pims.server.egress.Encoding;
import io.pims.server.egress.Outgoing;
import io.pims.server.ingress.Inbox;
import io.pims.wire.Limit;
import io.pims.wire.Refusal;
import io.pims.wire.json.JsonCommandDecoder;
import io.pims.wire.json.JsonDeliveries;
import java.util.Arrays;
import java.util.List;

/** The JSON protocol's framing: one message a line. */
final class JsonLines extends ByteToMessageDecoder {
  static final Encoding ENCODING = JsonLines::encode;

  private final JsonCommandDecoder decoder;
  private final int mostBytes;
  private final Inbox inbox;

  /** How much of the unfinished line is known to hold no line end. */
  private int scanned;

  private boolean discarding;

  JsonLines(JsonCommandDecoder decoder, int mostBytes, Inbox inbox) {
    this.decoder = decoder;
    this.mostBytes = mostBytes;
    this.inbox = inbox;
  }

  private static byte[] encode(Outgoing message) {
    byte[] json = JsonDeliveries.encode(message.delivery());
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    return line;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
    inbox.touch();
    while (!discarding) {
      int end = in.indexOf(in.readerIndex() + scanned, in.writerIndex(), (byte) '\n');
      int length = end < 0 ? in.readableBytes() : end - in.readerIndex();
      boolean endsInReturn = length > 0 && in.getByte(in.readerIndex() + length - 1) == '\r';
      int content = endsInReturn ? length - 1 : length;
      if (content > mostBytes) {
        discarding = true;
        inbox.refuseAndClose(
            new Refusal(Limit.MESSAGE_BYTES, "a line must be at most " + mostBytes + " bytes"));
      } else if (end < 0) {
        scanned = length;
        return;
      } else {
        submit(in, content);
        in.skipBytes(length + 1);
        scanned = 0;
      }
    }
    in.skipBytes(in.readableBytes());
  }

  /** The last line needs no line end. */
  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
    decode(context, in, unused);
    submit(in, in.readableBytes());
    in.skipBytes(in.readableBytes());
    scanned = 0;
  }

  private void submit(ByteBuf in, int length) {
    boolean blank =
        in.forEachByte(in.readerIndex(), length, b -> b == ' ' || b == '\t' || b == '\r') < 0;
    if (!blank) {
      byte[] line = ByteBufUtil.getBytes(in, in.readerIndex(), length);
      inbox.submit(decoder.decode(line, 0, length), length);
    }
  }
}
