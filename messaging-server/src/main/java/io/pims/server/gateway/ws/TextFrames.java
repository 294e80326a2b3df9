package io.pims.server.gateway.ws;

import io.pims.server.egress.Encoding;
import io.pims.wire.Delivery;
import io.pims.wire.json.JsonDeliveries;
import java.nio.ByteBuffer;

/**
 * Frames deliveries as RFC 6455 says. A server's frames have no mask, so one update's bytes serve
 * every client and a flush is one buffer; Netty's encoder would frame it again for each.
 */
final class TextFrames {
  static final Encoding ENCODING = message -> encode(message.delivery());

  private static final byte FINAL_TEXT = (byte) 0x81;
  private static final byte LENGTH_IN_16_BITS = 126;
  private static final byte LENGTH_IN_64_BITS = 127;

  private TextFrames() {}

  static byte[] encode(Delivery delivery) {
    byte[] json = JsonDeliveries.encode(delivery);
    int length = json.length;
    ByteBuffer frame;
    if (length < LENGTH_IN_16_BITS) {
      frame = ByteBuffer.allocate(2 + length).put(FINAL_TEXT).put((byte) length);
    } else if (length <= 0xFFFF) {
      frame = ByteBuffer.allocate(4 + length).put(FINAL_TEXT).put(LENGTH_IN_16_BITS);
      frame.putShort((short) length);
    } else {
      frame = ByteBuffer.allocate(10 + length).put(FINAL_TEXT).put(LENGTH_IN_64_BITS);
      frame.putLong(length);
    }
    return frame.put(json).array();
  }
}
