package io.pims.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import io.pims.wire.Verdict;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.BinaryDeliveries;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;

class BinaryFuzzTest {
  private static final int MOST_BYTES = Limits.DEFAULT.getInt(Limit.MESSAGE_BYTES);

  /** Fails if a new kind of message has no sample, and so might have no frame. */
  @Test
  void theSamplesHoldEveryKindOfMessage() {
    assertThat(Samples.COMMANDS).hasSameSizeAs(Command.class.getPermittedSubclasses());
    assertThat(Samples.DELIVERIES).hasSameSizeAs(Delivery.class.getPermittedSubclasses());
  }

  static Stream<byte[]> commands() {
    return Samples.COMMANDS.stream().map(BinaryFuzzTest::encode);
  }

  static Stream<byte[]> deliveries() {
    FrameWriter all = new FrameWriter();
    Samples.DELIVERIES.forEach(delivery -> all.raw(BinaryDeliveries.encode(delivery, 300)));
    return Stream.of(all.toBytes());
  }

  @MethodSource("commands")
  @FuzzTest(maxDuration = "1m")
  void everyCommandOfAStreamIsRefusedOrSurvivesARoundTrip(byte @NotNull [] bytes) throws Refusal {
    BinaryCommands decoder = new BinaryCommands(Limits.DEFAULT, true);
    for (FrameReader frame : framesOf(bytes)) {
      Verdict verdict = decoder.decode(frame);
      Samples.checkErrors(verdict);
      if (verdict.command() != null) {
        byte[] again = encode(verdict.command());
        Verdict second = new BinaryCommands(Limits.DEFAULT, true).decode(framesOf(again).get(0));
        assertThat(second).isEqualTo(Verdict.accepted(verdict.command()));
      }
    }
  }

  @MethodSource("deliveries")
  @FuzzTest(maxDuration = "1m")
  void everyDeliveryOfAStreamIsReadOrReportedAsUnreadable(byte @NotNull [] bytes) {
    BinaryDeliveries decoder = new BinaryDeliveries();
    for (FrameReader frame : framesOf(bytes)) {
      try {
        decoder.decode(frame);
      } catch (Refusal refusal) {
        assertThat(refusal.toError(null).code()).isIn(ErrorCode.MALFORMED, ErrorCode.INVALID);
      }
    }
  }

  private static List<FrameReader> framesOf(byte[] bytes) {
    List<FrameReader> frames = new ArrayList<>();
    try {
      ByteBuffer stream = ByteBuffer.wrap(bytes);
      for (FrameReader frame; (frame = FrameReader.next(stream, MOST_BYTES)) != null; ) {
        frames.add(frame);
      }
    } catch (Refusal refusal) {
      assertThat(refusal.limit()).isEqualTo(Limit.MESSAGE_BYTES);
    }
    return frames;
  }

  static byte[] encode(Command command) {
    return new BinaryCommands(Limits.DEFAULT, true).encode(command);
  }
}
