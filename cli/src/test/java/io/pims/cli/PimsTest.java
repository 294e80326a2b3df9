package io.pims.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class PimsTest {
  @Test
  void helpAndVersionAreResults() {
    assertThat(Outcome.of("--help").out()).startsWith("Usage: pims");
    assertThat(Outcome.of("--version").out()).startsWith("pims ");
    assertThat(Outcome.of("--help").exitCode()).isZero();
  }

  @Test
  void wrongUsageIsNamedInAFewLines() {
    Outcome outcome = Outcome.of("--colour");
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("'--colour'", "pims --help").doesNotContain("\tat ");
  }

  @Test
  void outputThatCannotBeWrittenIsAFailure() {
    PrintWriter broken = new PrintWriter(new StringWriter());
    broken.close();
    assertThat(Pims.run(broken, new PrintWriter(new StringWriter()), "--version")).isEqualTo(1);
  }
}
