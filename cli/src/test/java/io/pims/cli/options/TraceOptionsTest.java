package io.pims.cli.options;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.lab.table.DecimalMark;
import io.pims.lab.table.TableFormat;
import io.pims.lab.trace.AltitudeUnit;
import io.pims.lab.trace.DateOrder;
import io.pims.lab.trace.TraceFormat;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class TraceOptionsTest {
  @Test
  void everyFlagReachesTheFormat() {
    assertThat(
            format(
                "--aura=2",
                "--columns=id,time,x,y",
                "--dates=MDY",
                "--fps=25",
                "--altitude-unit=FT",
                "--encoding=windows-1252",
                "--decimal=COMMA"))
        .isEqualTo(
            new TraceFormat(
                2.0,
                "id,time,x,y",
                DateOrder.MDY,
                25.0,
                AltitudeUnit.FT,
                new TableFormat(Charset.forName("windows-1252"), DecimalMark.COMMA)));
  }

  @Test
  void withNoFlagsTheFileDecides() {
    assertThat(format()).isEqualTo(new TraceFormat(null, "", null, null, null, TableFormat.DETECT));
  }

  private static TraceFormat format(String... flags) {
    return CommandLine.populateCommand(new TraceOptions(), flags).format();
  }
}
