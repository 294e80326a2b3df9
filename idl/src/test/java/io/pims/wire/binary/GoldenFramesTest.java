package io.pims.wire.binary;

import static java.math.BigInteger.ONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Verdict;
import io.pims.wire.ViewSpec;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Released clients speak these bytes, so they may never change. */
class GoldenFramesTest {
  private static final String ZERO = "0000000000000000";
  private static final String TWO = "0000000000000040";
  private static final String FIVE = "0000000000001440";
  private static final Triple ORIGIN = new Triple(0, 0, 0);
  private static final Triple EAST = new Triple(1, 0, 0);
  private static final Payload HI = Payload.of("hi");
  private static final int HANDLE = 7;

  private final BinaryCommands commandEncoder = new BinaryCommands(Limits.DEFAULT, true);
  private final BinaryCommands commandDecoder = new BinaryCommands(Limits.DEFAULT, true);
  private final BinaryDeliveries deliveryDecoder = new BinaryDeliveries();
  private final List<String> checked = new ArrayList<>();

  @Test
  void theConversationInTheManual() throws Refusal, IOException {
    check(Command.Hello.DEFAULT, "23 01 00 00 " + String.join(" ", FIVE, ZERO, ZERO, ZERO));
    check(new Delivery.Welcome(null, 1, "a", "xyz", List.of()), "0a 11 00 01 0161 0378797a 00");
    GivenFields me =
        GivenFields.NONE.with(Field.NAME, "me").with(Field.POS, ORIGIN).with(Field.AURA, 5.0);
    check(new Command.Register(ONE, List.of(me)), "12 02 01 01 026d65 00 00 03 00 " + FIVE);
    check(new Delivery.Registered(ONE, List.of("a-1")), "07 12 01 01 03612d31");
    check(
        move(Motion.to("a-1", new Triple(1.5, -2, 0))), "0e 03 00 01 07 00 03612d31 05 b817 9f1f");
    check(move(Motion.to("a-1", new Triple(1.5, 0, 0))), "08 03 00 01 05 00 01 b817");
    check(
        new Delivery.Enter("a-1", "a-2", "ball", "", new Triple(6, 0, 0), Payload.EMPTY, null),
        "13 14 07 03612d31 03612d32 0462616c6c 00 01 e05d");
    check(
        new Delivery.Update("a-2", new Triple(1 / 3.0, 0.1f, 0), HI, null),
        "12 15 07 4b 555555555555d53f cdcccc3d 026869");
    check(new Delivery.Leave("a-1", "a-2", LeaveCode.RANGE), "07 16 07 03612d31 00");
    check(new Command.Bye(null), "02 08 00");
    assertThat(Path.of("..", "docs", "binary-protocol.md")).content(UTF_8).contains(checked);
  }

  @Test
  void everyOtherCommandAndField() throws Refusal {
    check(
        new Command.Hello(BigInteger.valueOf(300), 1, "t", "r", 0, 2, 5, 2),
        "28 01 ac02 03 0174 0172" + ZERO + TWO + FIVE + TWO);
    GivenFields interest =
        GivenFields.NONE
            .with(Field.EMITS, Map.of("é", 2.0))
            .with(Field.SENSES, Map.of())
            .with(Field.BOX, EAST)
            .with(Field.MARGIN, 5.0)
            .with(Field.VIEW, new ViewSpec(ViewSpec.Policy.A3, 5, 2, 5, 0))
            .with(Field.SWEPT, true);
    String fields =
        "ff1f 00"
            + FIVE
            + TWO
            + "026869 01d00f 01"
            + "01 02c3a9"
            + TWO
            + "00 01d00f"
            + FIVE
            + "04"
            + FIVE
            + TWO
            + FIVE
            + ZERO
            + "01";
    check(
        new Command.Register(
            ONE,
            List.of(
                interest
                    .with(Field.NAME, "n")
                    .with(Field.TYPE, "t")
                    .with(Field.WORLD, "w")
                    .with(Field.POS, ORIGIN)
                    .with(Field.AURA, 5.0)
                    .with(Field.MAX_SPEED, 2.0)
                    .with(Field.STATE, HI)
                    .with(Field.HEADING, EAST)
                    .with(Field.PERSISTENT, true))),
        "5d 02 01 01 016e 0174 0177" + fields);
    check(
        new Command.Change(
            ONE,
            "a",
            interest
                .with(Field.POS, ORIGIN)
                .with(Field.AURA, 5.0)
                .with(Field.MAX_SPEED, 2.0)
                .with(Field.STATE, HI)
                .with(Field.HEADING, EAST)
                .with(Field.PERSISTENT, true)),
        "58 04 01 0161" + fields);
    check(
        new Command.Change(ONE, "a", GivenFields.NONE.with(Field.PERSISTENT, false)),
        "06 04 01 0161 20 00");
    check(move(new Motion("a", null, HI, EAST, true)), "0d 03 00 01 3b 00 0161 026869 01d00f");
    check(new Command.Deregister(ONE, List.of("a", "b")), "07 05 01 02 0161 0162");
    check(new Command.Send(null, "a", "k", HI, EventQos.LOSSY), "0a 06 00 0161 016b 01 026869");
    check(new Command.Sync(ONE), "02 07 01");
    check(new Command.Ping(ONE), "02 09 01");
    check(new Command.Follow(ONE, "a"), "04 0a 01 0161");
    check(new Command.Follow(ONE, null), "03 0a 01 00");
    check(new Command.Handover(ONE), "02 0b 01");
  }

  @Test
  void everyOtherDeliveryAndField() throws Refusal {
    check(new Delivery.Ok(ONE), "02 13 01");
    check(new Delivery.Redirect("b", "h", 7400), "07 19 0162 0168 e839");
    check(
        new Delivery.Enter("o", "x", "n", "t", ORIGIN, HI, EAST),
        "11 14 07 016f 0178 016e 0174 c0 026869 01d00f");
    check(new Delivery.Update("x", ORIGIN, Payload.EMPTY, null), "04 15 07 40 00");
    check(new Delivery.Update("x", new Triple(0, 0, -1), null, EAST), "08 15 07 90 cf0f 01d00f");
    check(new Delivery.Event("o", "x", "k", HI), "0a 17 016f 0178 016b 026869");
    check(new Delivery.Leave("o", "x", LeaveCode.LOST), "05 16 07 016f 02");
    check(new Delivery.Error(ONE, ErrorCode.UNKNOWN_OBJECT, "m"), "05 18 01 02 016d");
    check(
        new Delivery.Error(null, ErrorCode.LIMIT, "m".repeat(200)),
        "cd01 18 00 03 c801" + "6d".repeat(200));
  }

  @Test
  void everyConstantHasItsCode() {
    assertThat(BinaryCodes.QOS)
        .containsExactlyInAnyOrder(EventQos.values())
        .hasToString("[RELIABLE, LOSSY]");
    assertThat(BinaryCodes.REASONS)
        .containsExactlyInAnyOrder(LeaveCode.values())
        .hasToString("[RANGE, REMOVED, LOST]");
    assertThat(BinaryCodes.POLICIES)
        .containsExactlyInAnyOrder(ViewSpec.Policy.values())
        .hasToString("[NONE, CIRCLE, ATTENUATED, FOV, A3]");
    assertThat(BinaryCodes.ERRORS)
        .containsExactlyInAnyOrder(ErrorCode.values())
        .hasToString(
            "[MALFORMED, INVALID, UNKNOWN_OBJECT, LIMIT, UNAUTHORIZED, UNAVAILABLE, SLOW_CONSUMER]");
  }

  private static Command move(Motion motion) {
    return new Command.Move(null, List.of(motion));
  }

  private void check(Command command, String hex) throws Refusal {
    assertThat(commandEncoder.encode(command)).inHexadecimal().isEqualTo(Hex.bytes(hex));
    assertThat(commandDecoder.decode(Hex.frame(hex))).isEqualTo(Verdict.accepted(command));
    checked.add("> " + hex);
  }

  private void check(Delivery delivery, String hex) throws Refusal {
    assertThat(BinaryDeliveries.encode(delivery, HANDLE)).inHexadecimal().isEqualTo(Hex.bytes(hex));
    assertThat(deliveryDecoder.decode(Hex.frame(hex))).isEqualTo(delivery);
    checked.add("< " + hex);
  }
}
