package io.pims.wire.json;

import static java.math.BigInteger.ONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Interest;
import io.pims.wire.LeaveReason;
import io.pims.wire.Limits;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
import io.pims.wire.Qos;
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
  private static final Interest RICH =
      new Interest(
          Map.of("radio", 2e3, "é", 0.0),
          Map.of(),
          EAST,
          0.5,
          new ViewSpec(ViewSpec.Policy.A3, 120, 40, 90, 100),
          false);

  @Test
  void everyCommandSurvives() throws IOException {
    List<Command> commands =
        List.of(
            new Command.Hello(ONE, 1, "token", "secret", 0.5, 3, 40, 9000),
            new Command.Register(
                ONE,
                List.of(
                    ObjectSpec.of(POS, 0),
                    new ObjectSpec(
                        "名😀\n", "t", "w", POS, 1e15, 0, BINARY, EAST, true, Interest.NOT_GIVEN),
                    new ObjectSpec("", "", "", POS, null, 1, TEXT, null, false, RICH))),
            new Command.Move(
                null, List.of(Motion.to("a", POS), new Motion("b", null, TEXT, EAST, true))),
            new Command.Change(ONE, "a", POS, 2.0, 3.0, Payload.EMPTY, EAST, false, RICH),
            new Command.Send(null, "a", "radio", BINARY, Qos.LOSSY),
            new Command.Deregister(ONE, List.of("a", "b")),
            new Command.Sync(ONE),
            new Command.Ping(ONE),
            new Command.Follow(ONE, "a"),
            new Command.Handover(ONE),
            new Command.Bye(null));
    assertThat(commands).hasSameSizeAs(Command.class.getPermittedSubclasses());
    for (Command command : commands) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      CommandEncoder.encode(command, out);
      assertThat(out.toString(UTF_8)).doesNotContain("\n");
      assertThat(
              new CommandDecoder(Limits.DEFAULT).decode(out.toByteArray(), 0, out.size()).command())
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
                new Delivery.Leave("o", "x", LeaveReason.LOST),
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
        .isEqualTo(new Delivery.Leave("o", "x", LeaveReason.RANGE));
  }

  @Test
  void aBrokenDeliveryIsReported() {
    assertThatIOException()
        .isThrownBy(() -> decode("{'op':'update','id':'x'}"))
        .withMessage("pos is required");
    assertThatIOException().isThrownBy(() -> decode("HTTP/1.1 400 Bad Request"));
  }

  private static String encode(Delivery delivery) {
    return new String(DeliveryEncoder.toBytes(delivery), UTF_8);
  }

  private static Delivery decode(String line) throws IOException {
    byte[] bytes = line.replace('\'', '"').getBytes(UTF_8);
    return DeliveryDecoder.decode(bytes, 0, bytes.length);
  }
}
