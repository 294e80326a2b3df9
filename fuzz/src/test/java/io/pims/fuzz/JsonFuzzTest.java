package io.pims.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.pims.wire.Command;
import io.pims.wire.Limits;
import io.pims.wire.Verdict;
import io.pims.wire.json.JsonCommandDecoder;
import io.pims.wire.json.JsonCommands;
import io.pims.wire.json.JsonDeliveries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class JsonFuzzTest {
  private static final JsonCommandDecoder DECODER = new JsonCommandDecoder(Limits.DEFAULT);

  static Stream<byte[]> commands() throws IOException {
    List<byte[]> lines = new ArrayList<>();
    for (Command command : Samples.COMMANDS) {
      lines.add(JsonCommands.encode(command));
    }
    return lines.stream();
  }

  static Stream<byte[]> deliveries() {
    return Samples.DELIVERIES.stream().map(JsonDeliveries::encode);
  }

  @MethodSource("commands")
  @FuzzTest(maxDuration = "1m")
  void aCommandIsRefusedOrSurvivesARoundTrip(byte @NotNull [] line) throws IOException {
    Verdict verdict = DECODER.decode(line, 0, line.length);
    Samples.checkErrors(verdict);
    verdict.errors().forEach(JsonDeliveries::encode);
    if (verdict.command() != null) {
      byte[] again = JsonCommands.encode(verdict.command());
      Verdict second = DECODER.decode(again, 0, again.length);
      assertThat(second.refusals()).isEmpty();
      assertThat(JsonCommands.encode(second.command())).isEqualTo(again);
    }
  }

  @MethodSource("deliveries")
  @FuzzTest(maxDuration = "1m")
  void aDeliveryIsReadOrReportedAsUnreadable(byte @NotNull [] line) {
    try {
      JsonDeliveries.decode(line, 0, line.length);
    } catch (IOException expected) {
      assertThat(expected.getMessage()).isNotBlank();
    }
  }
}
