package io.pims.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limits;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameWriter;
import io.pims.wire.datagram.Datagram;
import io.pims.wire.datagram.DatagramSigner;
import io.pims.wire.datagram.FrameBatch;
import io.pims.wire.datagram.Receipt;
import io.pims.wire.datagram.Ticket;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.params.provider.MethodSource;

class DatagramFuzzTest {
  private static final int TAG_BYTES = 8;
  private static final Ticket TICKET = new Ticket(7, 1200, Payload.of("sixteen bytes..."));
  private static final DatagramSigner CLIENT =
      new DatagramSigner(TICKET, DatagramSigner.End.CLIENT);
  private static final DatagramSigner SERVER =
      new DatagramSigner(TICKET, DatagramSigner.End.SERVER);

  static Stream<byte[]> untagged() {
    return Samples.COMMANDS.stream()
        .map(command -> new FrameBatch(5, BinaryFuzzTest.encode(command)))
        .map(batch -> CLIENT.sign(new Datagram(new Receipt(3, 6), 2, batch)))
        .map(bytes -> Arrays.copyOf(bytes, bytes.length - TAG_BYTES));
  }

  /** A client has the secret, so what it signs can be anything. */
  @MethodSource("untagged")
  @FuzzTest(maxDuration = "1m")
  void whateverAClientSignsIsIgnoredOrUnderstood(byte @NotNull [] content)
      throws GeneralSecurityException {
    byte[] bytes = signed(content);
    Datagram datagram = SERVER.open(bytes);
    if (datagram == null) {
      return;
    }
    assertThat(DatagramSigner.claimedTicket(bytes)).hasValue(TICKET.number());
    assertThat(datagram.receipt().covers(datagram.receipt().upTo())).isTrue();
    assertThat(CLIENT.sign(SERVER.open(CLIENT.sign(datagram)))).isEqualTo(CLIENT.sign(datagram));
    try {
      for (FrameReader frames = datagram.batch().reader(); frames.remaining() > 0; ) {
        Samples.checkErrors(new BinaryCommands(Limits.DEFAULT, false).decode(frames.frame()));
      }
    } catch (Refusal refusal) {
      assertThat(refusal.toError(null).code()).isEqualTo(ErrorCode.MALFORMED);
    }
  }

  private static byte[] signed(byte[] content) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(TICKET.secret().toBytes(), mac.getAlgorithm()));
    return new FrameWriter()
        .raw(content)
        .raw(Arrays.copyOf(mac.doFinal(content), TAG_BYTES))
        .toBytes();
  }
}
