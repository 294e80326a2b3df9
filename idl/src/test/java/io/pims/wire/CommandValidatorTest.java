package io.pims.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What JSON can't express; the JSON decoder's tests cover the rest of the rules. */
class CommandValidatorTest {
  private final CommandValidator validator = new CommandValidator(Limits.DEFAULT);

  @Test
  void aMoveLosesOnlyTheEntryThatIsNotANumber() {
    Motion good = Motion.to("a", new Triple(1, 2, 3));
    Motion bad = Motion.to("b", new Triple(1, 2, Double.NaN));
    Verdict verdict = validator.validate(new Command.Move(null, List.of(good, bad, good)));
    assertThat(verdict.command()).isEqualTo(new Command.Move(null, List.of(good, good)));
    assertThat(verdict.errors())
        .containsExactly(
            new Delivery.Error(
                null, ErrorCode.INVALID, "moves[1].pos[2] must be a number, got NaN"));
  }

  @Test
  void anAuraThatIsNotANumberIsRefused() {
    Command change = new Command.Change(null, "a", GivenFields.NONE.with(Field.AURA, Double.NaN));
    assertThat(validator.validate(change).errors())
        .extracting(Delivery.Error::message)
        .containsExactly("aura must be a number, got NaN");
  }

  @Test
  void helloKeepsItsSecretsAndItsDurationsFitAClock() {
    Command.Hello hello = new Command.Hello(null, 1, "t0ken", "s3cret", 1e300, 0, 2.5, 0);
    assertThat(hello.toString()).doesNotContain("t0ken", "s3cret");
    assertThat(hello.linger().toNanos()).isBetween(1L << 59, Long.MAX_VALUE / 4);
    assertThat(hello.timeout()).isEmpty();
    assertThat(hello.flush()).isEqualTo(Duration.ofNanos(2_500_000));
  }

  @Test
  void aSenselessLimitIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Limits.DEFAULT.with(Limit.STATE_BYTES, 0))
        .withMessage("the limit state-bytes must be from 1 to 65535, got 0");
  }
}
