package io.pims.server.gateway.ws;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.json.JsonDeliveries;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFramesTest {
  @ParameterizedTest
  @ValueSource(ints = {125, 126, 127, 65_535, 65_536})
  void aStrictDecoderReadsEveryWidthOfLength(int length) {
    int bare = JsonDeliveries.encode(error("")).length;
    Delivery delivery = error("x".repeat(length - bare));
    var client = new EmbeddedChannel(new WebSocket13FrameDecoder(false, false, length));
    client.writeInbound(Unpooled.wrappedBuffer(TextFrames.encode(delivery)));
    TextWebSocketFrame frame = client.readInbound();
    assertThat(frame.isFinalFragment()).isTrue();
    assertThat(frame.text().getBytes(UTF_8))
        .hasSize(length)
        .isEqualTo(JsonDeliveries.encode(delivery));
    frame.release();
    assertThat(client.finish()).isFalse();
  }

  private static Delivery error(String message) {
    return new Delivery.Error(null, ErrorCode.INVALID, message);
  }
}
