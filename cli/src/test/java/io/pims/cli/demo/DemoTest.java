package io.pims.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.Outcome;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DemoTest {
  /** A busy machine may overwrite the move that made a brief overlap, so a few misses pass. */
  @Test
  void findsInteractionsWithinAndBetweenServersForLessThanFlooding() {
    Outcome outcome = Outcome.of("demo", "--seconds", "2");
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    assertThat(outcome.err()).containsPattern("Live map: http://127.0.0.1:\\d+/#demo");
    double found = figure(outcome, "found: +([\\d,]+)");
    assertThat(figure(outcome, "\\(([\\d,]+) between servers")).isPositive().isLessThan(found);
    assertThat(figure(outcome, "brute force: +([\\d,]+)")).isLessThan(found / 20);
    assertThat(figure(outcome, "([\\d.]+)% of flooding")).isStrictlyBetween(0.0, 50.0);
  }

  @Test
  void noTimeIsWrongInput() {
    assertThat(Outcome.of("demo", "--seconds", "0"))
        .extracting(Outcome::exitCode, outcome -> outcome.err().strip())
        .containsExactly(2, "pims demo: --seconds must be 1 or more, got 0");
  }

  private static double figure(Outcome outcome, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(outcome.out());
    assertThat(matcher.find()).as(outcome.out()).isTrue();
    return Double.parseDouble(matcher.group(1).replace(",", ""));
  }
}
