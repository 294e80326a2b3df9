package io.pims.fuzz;

import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.EventQos;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.LeaveCode;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import io.pims.wire.Utf8;
import io.pims.wire.Verdict;
import io.pims.wire.ViewSpec;
import java.util.List;
import java.util.Map;

/** A message of every kind with every field, for the fuzzer to start from. */
final class Samples {
  private static final Triple POS = new Triple(1.5, 0.1f, Math.PI);
  private static final Payload TEXT = Payload.of("é😀");
  private static final Payload BYTES = Payload.of(new byte[] {-1, 0});
  private static final GivenFields INTEREST =
      GivenFields.NONE
          .with(Field.EMITS, Map.of("radio", 2e3))
          .with(Field.SENSES, Map.of("é", 0.0))
          .with(Field.BOX, POS)
          .with(Field.MARGIN, 0.5)
          .with(Field.VIEW, new ViewSpec(ViewSpec.Policy.A3, 120, 40, 90, 100))
          .with(Field.SWEPT, true);

  static final List<Command> COMMANDS =
      List.of(
          new Command.Hello(ONE, 1, "token", "secret", 0.5, 3, 40, 9000),
          new Command.Register(
              ONE,
              List.of(
                  INTEREST
                      .with(Field.NAME, "n")
                      .with(Field.TYPE, "t")
                      .with(Field.WORLD, "w")
                      .with(Field.POS, POS)
                      .with(Field.AURA, 5.0)
                      .with(Field.MAX_SPEED, 1.0)
                      .with(Field.STATE, TEXT)
                      .with(Field.HEADING, POS)
                      .with(Field.PERSISTENT, true))),
          new Command.Move(
              null, List.of(Motion.to("a-1", POS), new Motion("a-1", null, BYTES, POS, true))),
          new Command.Change(
              ONE,
              "a-1",
              INTEREST
                  .with(Field.POS, POS)
                  .with(Field.AURA, 2.0)
                  .with(Field.MAX_SPEED, 3.0)
                  .with(Field.STATE, BYTES)
                  .with(Field.HEADING, POS)
                  .with(Field.PERSISTENT, false)),
          new Command.Send(null, "a-1", "radio", BYTES, EventQos.LOSSY),
          new Command.Deregister(ONE, List.of("a-1", "a-2")),
          new Command.Sync(ONE),
          new Command.Ping(ONE),
          new Command.Follow(ONE, "a-1"),
          new Command.Handover(ONE),
          new Command.Bye(null));

  static final List<Delivery> DELIVERIES =
      List.of(
          new Delivery.Welcome(ONE, 1, "a", "secret", List.of("a-1")),
          new Delivery.Registered(ONE, List.of("a-1")),
          new Delivery.Enter("a-1", "a-2", "n", "t", POS, TEXT, POS),
          new Delivery.Update("a-2", POS, BYTES, POS),
          new Delivery.Event("a-1", "a-2", "radio", BYTES),
          new Delivery.Leave("a-1", "a-2", LeaveCode.LOST),
          new Delivery.Ok(ONE),
          new Delivery.Redirect("b", "h", 7400),
          new Delivery.Error(ONE, ErrorCode.LIMIT, "too much"));

  private Samples() {}

  /** Whatever was wrong with a message, the client must get a short, well-formed reason. */
  static void checkErrors(Verdict verdict) {
    assertThat(verdict.command() != null || !verdict.errors().isEmpty()).isTrue();
    for (Delivery.Error error : verdict.errors()) {
      assertThat(Utf8.length(error.message())).as(error.message()).isBetween(1, 2000);
    }
  }
}
