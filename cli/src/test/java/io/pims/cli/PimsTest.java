package io.pims.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class PimsTest {
  @Test
  void helpAndVersionAreResults() {
    assertThat(Outcome.of("--help").out()).startsWith("Usage: pims");
    assertThat(Outcome.of("--version").out()).startsWith("pims ");
    assertThat(Outcome.of("--help").exitCode()).isZero();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandsHelpHasAnExampleThatParses(String command) {
    String help =
        Outcome.of((command + " --help").substring("pims ".length()).split(" ", -1)).out();
    assertThat(help).contains("Example:");
    List<String> examples =
        help.substring(help.indexOf("Example:")).lines().skip(1).map(String::strip).toList();
    assertThat(examples)
        .isNotEmpty()
        .allMatch(example -> (example + " ").startsWith(command + " "));
    for (String example : examples) {
      String[] args = example.replaceAll("^pims | [&|>].*", "").split(" ", -1);
      CommandLine.ParseResult parsed = Pims.commandLine().parseArgs(args);
      assertThat(parsed.hasSubcommand()).as(example).isTrue();
    }
  }

  static Stream<String> commands() {
    return namesFrom(Pims.commandLine());
  }

  private static Stream<String> namesFrom(CommandLine command) {
    return Stream.concat(
        Stream.of(command.getCommandSpec().qualifiedName()),
        command.getSubcommands().values().stream().flatMap(PimsTest::namesFrom));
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
