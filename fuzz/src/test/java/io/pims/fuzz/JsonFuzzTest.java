package io.pims.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.pims.wire.Command;
import io.pims.wire.Limits;
import io.pims.wire.Verdict;
import io.pims.wire.json.CommandDecoder;
import io.pims.wire.json.CommandEncoder;
import io.pims.wire.json.DeliveryDecoder;
import io.pims.wire.json.DeliveryEncoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class JsonFuzzTest {
  private static final CommandDecoder DECODER = new CommandDecoder(Limits.DEFAULT);

  static Stream<byte[]> commands() throws IOException {
    List<byte[]> lines = new ArrayList<>();
    for (Command command : Samples.COMMANDS) {
      lines.add(encode(command));
    }
    return lines.stream();
  }

  static Stream<byte[]> deliveries() {
    return Samples.DELIVERIES.stream().map(DeliveryEncoder::toBytes);
  }

  @MethodSource("commands")
  @FuzzTest(maxDuration = "1m")
  void aCommandIsRefusedOrSurvivesARoundTrip(byte @NotNull [] line) throws IOException {
    Verdict verdict = DECODER.decode(line, 0, line.length);
    Samples.checkErrors(verdict);
    verdict.errors().forEach(DeliveryEncoder::toBytes);
    if (verdict.command() != null) {
      byte[] again = encode(verdict.command());
      Verdict second = DECODER.decode(again, 0, again.length);
      assertThat(second.refusals()).isEmpty();
      assertThat(encode(second.command())).isEqualTo(again);
    }
  }

  @MethodSource("deliveries")
  @FuzzTest(maxDuration = "1m")
  void aDeliveryIsReadOrReportedAsUnreadable(byte @NotNull [] line) {
    try {
      DeliveryDecoder.decode(line, 0, line.length);
    } catch (IOException expected) {
      assertThat(expected.getMessage()).isNotBlank();
    }
  }

  private static byte[] encode(Command command) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CommandEncoder.encode(command, out);
    return out.toByteArray();
  }
}
