package io.pims.wire.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.LeaveCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Verdict;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FramesTest {
  private final BinaryCommands decoder = new BinaryCommands(Limits.DEFAULT, true);

  @Test
  void coordinatesKeepEveryBitAndNeverTakeMoreThanADouble() throws Refusal {
    Random random = new Random(3);
    for (int i = 0; i < 100_000; i++) {
      double any = Double.longBitsToDouble(random.nextLong());
      double decimal = (double) (random.nextLong() >> random.nextInt(64)) / 1000;
      Triple vector = new Triple(any, decimal, Float.intBitsToFloat(random.nextInt()));
      byte[] bytes = new FrameWriter().vector(vector).toBytes();
      assertThat(FrameReader.of(bytes, bytes.length).vector()).isEqualTo(vector);
      assertThat(bytes.length).isLessThanOrEqualTo(1 + 8 + 8 + (Double.isNaN(vector.z()) ? 8 : 4));
    }
  }

  @Test
  void updatesHaveTheSizesInTheManual() {
    assertThat(updateSize(new Triple(812.25, -47.1, 0))).isEqualTo(11);
    assertThat(updateSize(new Triple((float) Math.PI, (float) Math.E, 0))).isEqualTo(13);
    assertThat(updateSize(new Triple(Math.PI, Math.E, 0))).isEqualTo(21);
    assertThat(updateSize(new Triple(Math.PI, Math.E, Math.PI))).isEqualTo(29);
  }

  @Test
  void aFrameIsTakenOnlyWhenAllOfItHasCome() throws Refusal {
    byte[] bytes = Hex.bytes("00 00 8101" + "07".repeat(129) + "02");
    for (int size = 0; size < bytes.length - 1; size++) {
      assertThat(FrameReader.next(ByteBuffer.wrap(bytes, 0, size), 129)).isNull();
    }
    ByteBuffer stream = ByteBuffer.wrap(bytes);
    assertThat(FrameReader.next(stream, 129).remaining()).isEqualTo(129);
    assertThat(stream.remaining()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"818040", "ffffffff07", "ffffffff7f", "ffffff", "8080808080"})
  void aHeaderThatClaimsTooMuchIsRefusedWithoutItsBody(String header) {
    assertThatThrownBy(() -> FrameReader.next(ByteBuffer.wrap(Hex.bytes(header)), 1 << 20))
        .isInstanceOf(Refusal.class)
        .hasMessage("a frame must be at most 1048576 bytes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          02 09 8094ebdc03          | MALFORMED | a count of 1000000000 has only 0 bytes after it
          03 09 8094ebdc03 00       | MALFORMED | a count of 1000000000 has only 1 bytes after it
          05 09 8094ebdc03          | MALFORMED | a count of 1000000000
          04 09 0161 40 8094ebdc03  | MALFORMED | a count of 1000000000
          06 09 ffffffffffffffff7f  | MALFORMED | a count of 9223372036854775807
          06 09 ffffffffffffffffff  | MALFORMED | a varint must be at most 9 bytes
          04 09 0161 02 000000      | MALFORMED | the frame ends too soon
          07 09 00                  | MALFORMED | 1 bytes after its last field
          05 09 01 02c080           | MALFORMED | a text is not UTF-8: 0xc0 at byte 1
          7f 09                     | INVALID   | no command has the type 0x7f
          01 09 04                  | INVALID   | hello has flags that it can't have: 0x4
          04 09 0161 8020           | INVALID   | an object has flags that it can't have: 0x1000
          04 09 0161 20 02          | INVALID   | a boolean must be from 0 to 1, got 2
          04 09 0161 01 40          | INVALID   | a vector's form must be at most 0x3f, got 0x40
          04 09 0161 01 02 0000c07f | INVALID   | pos[0] must be a number, got NaN
          02 09 01 000000 00        | INVALID   | objects[0].pos is required
          06 09 0161 016b 02 00     | INVALID   | qos must be from 0 to 1, got 2
          03 09 01 00               | INVALID   | a move must have a slot or an id
          03 09 01 01 00            | INVALID   | slot 0 is empty
          03 09 01 03 01 0161       | INVALID   | the slot to fill must be at most 0, got 1
          04 09 0161 40 02 016b 0000000000000000 016b 0000000000000000 | INVALID | a kind must not repeat
          """)
  void aBadFrameIsRefusedWithItsNumber(String body, ErrorCode code, String message) {
    Verdict verdict = decoder.decode(Hex.body(body));
    assertThat(verdict.command()).isNull();
    assertThat(verdict.errors()).hasSize(1);
    Delivery.Error error = verdict.errors().get(0);
    assertThat(error.req()).isEqualTo(9);
    assertThat(error.code()).isEqualTo(code);
    assertThat(error.message()).contains(message);
  }

  @Test
  void tinyEntriesCannotMultiplyWhatAFrameCosts() throws Refusal {
    List<String> ids = Collections.nCopies(11, "a");
    assertThat(
            new BinaryCommands(Limits.DEFAULT.with(Limit.MESSAGE_BYTES, 160), true)
                .encode(new Command.Deregister(null, ids)))
        .isNull();
    Verdict verdict =
        new BinaryCommands(Limits.DEFAULT.with(Limit.MESSAGE_BYTES, 160), true)
            .decode(Hex.body("05 00 0b" + "0161".repeat(11)));
    assertThat(verdict.refusals().get(0))
        .hasMessage("a frame must have at most 10 entries, got 11");
  }

  @Test
  void slotsStayRightWhenTheyRunOutAndWhenAFrameIsNotSent() throws Refusal {
    BinaryCommands encoder =
        new BinaryCommands(Limits.DEFAULT.with(Limit.MESSAGE_BYTES, 100), true);
    Random random = new Random(4);
    for (int i = 0; i < 4 * BinaryMotions.SLOTS; i++) {
      String id = "a-" + (i % 2 == 0 ? i : random.nextInt(50));
      if (i == 3 * BinaryMotions.SLOTS) {
        Motion tooLarge = new Motion(id, null, Payload.of(new byte[100]), null, false);
        assertThat(encoder.encode(new Command.Move(null, List.of(tooLarge)))).isNull();
      }
      Command move = new Command.Move(null, List.of(Motion.to(id, new Triple(i, 0, 0))));
      FrameReader frame = FrameReader.next(ByteBuffer.wrap(encoder.encode(move)), 100);
      assertThat(decoder.decode(frame).command()).isEqualTo(move);
    }
  }

  @Test
  void aHandleLastsUntilItsLastLeaveAndMayThenBeReused() throws Refusal {
    BinaryDeliveries client = new BinaryDeliveries();
    client.decode(Hex.body("14 07 016f 0178 00 00 00"));
    client.decode(Hex.body("14 07 0170 0178 00 00 00"));
    client.decode(Hex.body("16 07 016f 00"));
    assertThat(client.decode(Hex.body("15 07 00"))).extracting("id").isEqualTo("x");
    client.decode(Hex.body("16 07 0170 00"));
    assertThat(client.decode(Hex.body("15 07 00"))).isNull();
    client.decode(Hex.body("14 07 016f 0179 00 00 00"));
    assertThat(client.decode(Hex.body("15 07 00"))).extracting("id").isEqualTo("y");
    client.decode(Hex.body("14 07 016f 017a 00 00 00"));
    assertThat(client.decode(Hex.body("15 07 00"))).extracting("id").isEqualTo("z");
  }

  @Test
  void aClientPassesOverWhatALaterServerAdds() throws Refusal {
    BinaryDeliveries client = new BinaryDeliveries();
    assertThat(client.decode(Hex.body("7f 010203"))).isNull();
    client.decode(Hex.body("14 07 016f 0178 00 00 00 ffff"));
    assertThat(client.decode(Hex.body("16 07 016f 63 ffff")))
        .isEqualTo(new Delivery.Leave("o", "x", LeaveCode.RANGE));
  }

  private static int updateSize(Triple pos) {
    return BinaryDeliveries.encode(new Delivery.Update("x", pos, null, null), 16_383).length;
  }
}
