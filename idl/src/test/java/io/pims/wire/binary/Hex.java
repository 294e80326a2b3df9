package io.pims.wire.binary;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.wire.Refusal;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Bytes as the manual spells them. */
public final class Hex {
  private Hex() {}

  public static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }

  static FrameReader frame(String hex) throws Refusal {
    ByteBuffer stream = ByteBuffer.wrap(bytes(hex));
    FrameReader frame = FrameReader.next(stream, 1 << 20);
    assertThat(stream.remaining()).as("bytes after the frame").isZero();
    return frame;
  }

  /** A frame's body, without its length. */
  static FrameReader body(String hex) {
    return FrameReader.of(bytes(hex), bytes(hex).length);
  }
}
