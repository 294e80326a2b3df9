package io.pims.wire.corba;

import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.idl.ErrorKind;
import io.pims.idl.ItemHelper;
import io.pims.idl.LeaveCause;
import io.pims.idl.NewObject;
import io.pims.idl.Reach;
import io.pims.idl.Reliability;
import io.pims.idl.ViewPolicy;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.LeaveCode;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jacorb.orb.CDROutputStream;
import org.junit.jupiter.api.Test;

class IdlRoundTripTest {
  private static final Triple POS = new Triple(1, -2.5, 0.1);
  private static final Triple EAST = new Triple(1, 0, 0);
  private static final Payload BYTES = Payload.of(new byte[] {-1, 0});
  private static final GivenFields RICH =
      GivenFields.NONE
          .with(Field.EMITS, Map.of("radio", 2e3, "é", 0.0))
          .with(Field.SENSES, Map.of())
          .with(Field.BOX, new Triple(1, 2, 3))
          .with(Field.MARGIN, 0.5)
          .with(Field.VIEW, new ViewSpec(ViewSpec.Policy.FOV, 120, 40, 90, 100))
          .with(Field.SWEPT, true);

  @Test
  void everyFieldOfACommandSurvives() throws Refusal {
    var hello = new Command.Hello(ONE, 1, "töken", "secret", 0.5, 3, 40, 9000);
    assertThat(IdlCommands.hello(ONE, IdlCommands.greeting(hello)))
        .usingRecursiveComparison()
        .isEqualTo(hello);

    var register =
        new Command.Register(
            ONE,
            List.of(
                GivenFields.of(POS, 0),
                RICH.with(Field.NAME, "名😀\0")
                    .with(Field.TYPE, "t")
                    .with(Field.WORLD, "w")
                    .with(Field.POS, POS)
                    .with(Field.MAX_SPEED, 1.0)
                    .with(Field.STATE, BYTES)
                    .with(Field.HEADING, EAST)
                    .with(Field.PERSISTENT, true)));
    assertThat(IdlCommands.register(ONE, IdlCommands.objects(register))).isEqualTo(register);

    var move =
        new Command.Move(
            ONE, List.of(Motion.to("a", POS), new Motion("b", null, BYTES, EAST, true)));
    assertThat(IdlCommands.move(ONE, IdlCommands.pums(move))).isEqualTo(move);

    for (var change :
        List.of(
            new Command.Change(
                ONE,
                "a",
                RICH.with(Field.POS, POS)
                    .with(Field.AURA, 2.0)
                    .with(Field.MAX_SPEED, 3.0)
                    .with(Field.STATE, Payload.EMPTY)
                    .with(Field.HEADING, EAST)
                    .with(Field.PERSISTENT, false)),
            new Command.Change(ONE, "a", GivenFields.NONE))) {
      assertThat(
              IdlCommands.change(
                  ONE,
                  "a",
                  IdlValues.optional(change.fields().get(Field.POS)),
                  IdlCommands.traits(change)))
          .isEqualTo(change);
    }
  }

  @Test
  void everyDeliverySurvives() {
    for (Delivery delivery :
        List.of(
            new Delivery.Enter("o", "x", "名😀", "t", POS, BYTES, EAST),
            new Delivery.Update("x", POS, null, null),
            new Delivery.Update("x", POS, Payload.EMPTY, EAST),
            new Delivery.Leave("o", "x", LeaveCode.LOST),
            new Delivery.Event("o", "x", "é", BYTES),
            new Delivery.Error(null, ErrorCode.UNKNOWN_OBJECT, "é"))) {
      assertThat(IdlDeliveries.delivery(IdlDeliveries.item(delivery))).isEqualTo(delivery);
    }
  }

  @Test
  void theBudgetIsChargedWhatAnUpdateTakes() {
    for (var update :
        List.of(
            new Delivery.Update("abcdef-12", POS, null, null),
            new Delivery.Update("x", POS, Payload.of(new byte[100]), EAST))) {
      try (CDROutputStream out = new CDROutputStream()) {
        ItemHelper.write(out, IdlDeliveries.item(update));
        assertThat(IdlDeliveries.sizeOf(update)).isBetween(out.size() - 8, out.size() + 8);
      }
    }
  }

  @Test
  void eachEnumHasTheWireModelsValuesUnderTheirOwnNames() throws ReflectiveOperationException {
    assertNames(ViewPolicy.class, IdlValues.POLICIES);
    assertNames(Reliability.class, IdlValues.RELIABILITIES);
    assertNames(LeaveCause.class, IdlValues.LEAVE_CAUSES);
    assertNames(ErrorKind.class, IdlValues.ERROR_KINDS);
  }

  @Test
  void badTextAndARepeatedKindAreNamed() {
    NewObject[] objects =
        IdlCommands.objects(
            new Command.Register(ONE, Collections.nCopies(2, GivenFields.of(POS, 0))));
    Reach radio = new Reach(IdlValues.text("radio"), 1);

    objects[1].with.sensed = new Reach[][] {{radio, radio}};
    assertThatThrownBy(() -> IdlCommands.register(ONE, objects))
        .hasMessage("objects[1].sensed must not repeat a kind, got \"radio\"");
    objects[0].name = new byte[] {'Z', 'o', (byte) 0xeb};
    assertThatThrownBy(() -> IdlCommands.register(ONE, objects))
        .hasMessage("objects[0].name must be UTF-8, but byte 2 is not");
  }

  private static void assertNames(Class<?> idl, List<? extends Enum<?>> inIdlOrder)
      throws ReflectiveOperationException {
    for (Enum<?> value : inIdlOrder.get(0).getDeclaringClass().getEnumConstants()) {
      assertThat(inIdlOrder.indexOf(value))
          .as(value.name())
          .isEqualTo(idl.getField("_" + value.name()).getInt(null));
    }
  }
}
