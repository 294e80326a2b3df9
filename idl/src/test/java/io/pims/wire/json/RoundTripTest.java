package io.pims.wire.json;

import static java.math.BigInteger.ONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.EventQos;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.LeaveCode;
import io.pims.wire.Limits;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RoundTripTest {
  private static final Triple POS = new Triple(1, -2.5, 0);
  private static final Triple EAST = new Triple(1, 0, 0);
  private static final Payload TEXT = Payload.of("é\n\"😀");
  private static final Payload BINARY = Payload.of(new byte[] {-1, 0});
  private static final GivenFields RICH =
      GivenFields.NONE
          .with(Field.EMITS, Map.of("radio", 2e3, "é", 0.0))
          .with(Field.SENSES, Map.of())
          .with(Field.BOX, EAST)
          .with(Field.MARGIN, 0.5)
          .with(Field.VIEW, new ViewSpec(ViewSpec.Policy.A3, 120, 40, 90, 100))
          .with(Field.SWEPT, false);

  @Test
  void everyCommandSurvives() throws IOException {
    List<Command> commands =
        List.of(
            new Command.Hello(ONE, 1, "token", "secret", 0.5, 3, 40, 9000),
            new Command.Register(
                ONE,
                List.of(
                    GivenFields.of(POS, 0),
                    GivenFields.NONE
                        .with(Field.NAME, "名😀\n")
                        .with(Field.TYPE, "t")
                        .with(Field.WORLD, "w")
                        .with(Field.POS, POS)
                        .with(Field.AURA, 1e15)
                        .with(Field.MAX_SPEED, 0.0)
                        .with(Field.STATE, BINARY)
                        .with(Field.HEADING, EAST)
                        .with(Field.PERSISTENT, true),
                    RICH.with(Field.POS, POS).with(Field.MAX_SPEED, 1.0).with(Field.STATE, TEXT))),
            new Command.Move(
                null, List.of(Motion.to("a", POS), new Motion("b", null, TEXT, EAST, true))),
            new Command.Change(
                ONE,
                "a",
                RICH.with(Field.POS, POS)
                    .with(Field.AURA, 2.0)
                    .with(Field.MAX_SPEED, 3.0)
                    .with(Field.STATE, Payload.EMPTY)
                    .with(Field.HEADING, EAST)
                    .with(Field.PERSISTENT, false)),
            new Command.Send(null, "a", "radio", BINARY, EventQos.LOSSY),
            new Command.Deregister(ONE, List.of("a", "b")),
            new Command.Sync(ONE),
            new Command.Ping(ONE),
            new Command.Follow(ONE, "a"),
            new Command.Handover(ONE),
            new Command.Bye(null));
    assertThat(commands).hasSameSizeAs(Command.class.getPermittedSubclasses());
    for (Command command : commands) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.writeBytes(JsonCommands.encode(command));
      assertThat(out.toString(UTF_8)).doesNotContain("\n");
      assertThat(
              new JsonCommandDecoder(Limits.DEFAULT)
                  .decode(out.toByteArray(), 0, out.size())
                  .command())
          .isEqualTo(command);
    }
  }

  @Test
  void everyDeliveryHasItsDocumentedForm() throws IOException {
    Map<Delivery, String> forms =
        Map.ofEntries(
            Map.entry(
                new Delivery.Welcome(null, 1, "a", "s", List.of("x")),
                "{'op':'welcome','version':1,'server':'a','resume':'s','objects':['x']}"),
            Map.entry(
                new Delivery.Registered(ONE, List.of("x", "y")),
                "{'op':'registered','req':1,'ids':['x','y']}"),
            Map.entry(
                new Delivery.Redirect("b", "::1", 7410),
                "{'op':'redirect','server':'b','host':'::1','port':7410}"),
            Map.entry(new Delivery.Ok(ONE), "{'op':'ok','req':1}"),
            Map.entry(
                new Delivery.Enter("o", "x", "", "", POS, Payload.EMPTY, null),
                "{'op':'enter','observer':'o','id':'x','name':'','pos':[1,-2.5,0]}"),
            Map.entry(
                new Delivery.Enter("o", "x", "n", "t", EAST, BINARY, EAST),
                "{'op':'enter','observer':'o','id':'x','name':'n','pos':[1,0,0],'type':'t',"
                    + "'state64':'/wA=','heading':[1,0,0]}"),
            Map.entry(
                new Delivery.Update("x", POS, TEXT, null),
                "{'op':'update','id':'x','pos':[1,-2.5,0],'state':'é\\n\\'😀'}"),
            Map.entry(
                new Delivery.Update("x", POS, Payload.EMPTY, EAST),
                "{'op':'update','id':'x','pos':[1,-2.5,0],'state':'','heading':[1,0,0]}"),
            Map.entry(
                new Delivery.Leave("o", "x", LeaveCode.LOST),
                "{'op':'leave','observer':'o','id':'x','reason':'lost'}"),
            Map.entry(
                new Delivery.Event("o", "x", "radio", BINARY),
                "{'op':'event','observer':'o','from':'x','kind':'radio','data64':'/wA='}"),
            Map.entry(
                new Delivery.Error(null, ErrorCode.UNKNOWN_OBJECT, "m"),
                "{'op':'error','code':'unknown_object','message':'m'}"));
    for (Map.Entry<Delivery, String> form : forms.entrySet()) {
      assertThat(encode(form.getKey())).isEqualTo(form.getValue().replace('\'', '"'));
      assertThat(decode(form.getValue())).isEqualTo(form.getKey());
    }
  }

  @Test
  void doublesKeepEveryBit() throws IOException {
    Random random = new Random(2);
    for (int i = 0; i < 20_000; i++) {
      double any = Double.longBitsToDouble(random.nextLong());
      Triple pos = new Triple(Double.isFinite(any) ? any : 0, random.nextGaussian(), i * 1e11);
      Delivery update = new Delivery.Update("x", pos, null, null);
      assertThat(decode(encode(update))).isEqualTo(update);
    }
  }

  @Test
  void aClientPassesOverWhatALaterServerAdds() throws IOException {
    assertThat(decode("{'id':{'a':1},'op':'later'}")).isNull();
    assertThat(decode("{'pos':{'a':[1]},'op':'leave','observer':'o','id':'x','reason':'new'}"))
        .isEqualTo(new Delivery.Leave("o", "x", LeaveCode.RANGE));
  }

  @Test
  void aBrokenDeliveryIsReported() {
    assertThatIOException()
        .isThrownBy(() -> decode("{'op':'update','id':'x'}"))
        .withMessage("pos is required");
    assertThatIOException().isThrownBy(() -> decode("HTTP/1.1 400 Bad Request"));
  }

  private static String encode(Delivery delivery) {
    return new String(JsonDeliveries.encode(delivery), UTF_8);
  }

  private static Delivery decode(String line) throws IOException {
    byte[] bytes = line.replace('\'', '"').getBytes(UTF_8);
    return JsonDeliveries.decode(bytes, 0, bytes.length);
  }
}
