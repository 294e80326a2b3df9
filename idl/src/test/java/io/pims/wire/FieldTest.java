package io.pims.wire;

import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.corba.IdlCommands;
import io.pims.wire.json.JsonCommandDecoder;
import io.pims.wire.json.JsonCommands;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs for whatever the table declares, so that no format can forget a new field. */
class FieldTest {
  private static final GivenFields PLAIN = GivenFields.of(new Triple(0, 0, 0), 1);

  static List<Field<?>> fields() {
    return Field.ALL;
  }

  @ParameterizedTest
  @MethodSource("fields")
  <T> void everyFormatRegistersIt(Field<T> field) throws Refusal {
    var register = new Command.Register(ONE, List.of(PLAIN.with(field, sample(field))));
    assertThat(throughJson(register)).isEqualTo(register);
    assertThat(throughFrames(register)).isEqualTo(register);
    assertThat(IdlCommands.register(ONE, IdlCommands.objects(register))).isEqualTo(register);
  }

  @ParameterizedTest
  @MethodSource("fields")
  <T> void aChangeCarriesItIfItsScopeSaysSo(Field<T> field) throws Refusal {
    var change = new Command.Change(ONE, "a", GivenFields.NONE.with(field, sample(field)));
    for (Command read : List.of(throughJson(change), throughFrames(change))) {
      assertThat(((Command.Change) read).fields())
          .isEqualTo(field.scope() == Field.Scope.REGISTER ? GivenFields.NONE : change.fields());
    }
  }

  @ParameterizedTest
  @MethodSource("fields")
  <T> void aMoveCarriesItIfItsScopeSaysSo(Field<T> field) throws Refusal {
    Motion motion = Motion.of("a", GivenFields.NONE.with(field, sample(field)), false);
    assertThat(motion.get(field))
        .isEqualTo(field.scope() == Field.Scope.MOVE ? sample(field) : null);
    var move = new Command.Move(ONE, List.of(motion));
    assertThat(throughJson(move)).isEqualTo(move);
    assertThat(throughFrames(move)).isEqualTo(move);
    assertThat(IdlCommands.move(ONE, IdlCommands.pums(move))).isEqualTo(move);
  }

  @SuppressWarnings("unchecked")
  private static <T> T sample(Field<T> field) {
    return (T)
        switch (field.type()) {
          case TEXT -> "é";
          case NUMBER -> 2.5;
          case BOOLEAN -> true;
          case VECTOR -> new Triple(1, 2, 3);
          case BYTES -> Payload.of(new byte[] {-1, 0});
          case NUMBERS_BY_KIND -> Map.of("radio", 7.0);
          case VIEW -> new ViewSpec(ViewSpec.Policy.A3, 120, 40, 90, 100);
        };
  }

  private static Command throughJson(Command command) {
    byte[] json = JsonCommands.encode(command);
    return new JsonCommandDecoder(Limits.DEFAULT).decode(json, 0, json.length).command();
  }

  private static Command throughFrames(Command command) throws Refusal {
    BinaryCommands frames = new BinaryCommands(Limits.DEFAULT, true);
    ByteBuffer bytes = ByteBuffer.wrap(frames.encode(command));
    return frames.decode(FrameReader.next(bytes, bytes.limit())).command();
  }
}
