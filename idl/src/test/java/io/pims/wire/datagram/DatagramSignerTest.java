package io.pims.wire.datagram;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.wire.Payload;
import io.pims.wire.binary.Hex;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class DatagramSignerTest {
  static final Ticket TICKET =
      new Ticket(0x12345678, 1200, Payload.of(Hex.bytes("000102030405060708090a0b0c0d0e0f")));

  private static final String TICKET_FRAME = "17 21 78563412 b009 000102030405060708090a0b0c0d0e0f";
  private static final String MOVE_FRAME = "0d 03 00 01 06 03612d31 05 b817 9f1f";
  private static final String MOVE = "01 78563412 04 02 01 02 " + MOVE_FRAME + " 087c00ad81ca37fc";
  private static final String RECEIPT = "81 78563412 02 00 00 00 66648518f314cffa";

  private final DatagramSigner client = new DatagramSigner(TICKET, DatagramSigner.End.CLIENT);
  private final DatagramSigner server = new DatagramSigner(TICKET, DatagramSigner.End.SERVER);

  /** Released clients speak these bytes, so they may never change. */
  @Test
  void theBytesAreThoseInTheManual() throws IOException {
    FrameBatch batch = new FrameBatch(2, Hex.bytes(MOVE_FRAME));
    Datagram move = new Datagram(new Receipt(4, 2), 1, batch);
    assertThat(TICKET.toFrame()).isEqualTo(Hex.bytes(TICKET_FRAME));
    assertThat(batch.toFrame()).isEqualTo(Hex.bytes("10 22 02" + MOVE_FRAME));
    assertThat(client.sign(move)).isEqualTo(Hex.bytes(MOVE));
    assertThat(server.open(Hex.bytes(MOVE))).usingRecursiveComparison().isEqualTo(move);
    assertThat(server.sign(new Datagram(new Receipt(2, 0), 0, FrameBatch.NONE)))
        .isEqualTo(Hex.bytes(RECEIPT));
    assertThat(Path.of("..", "docs", "udp.md"))
        .content(UTF_8)
        .contains(TICKET_FRAME, MOVE, RECEIPT);
  }

  @Test
  void noBitCanBeChangedOrCutOff() {
    byte[] genuine = Hex.bytes(MOVE);
    for (int bit = 0; bit < 8 * genuine.length; bit++) {
      byte[] changed = genuine.clone();
      changed[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(server.open(changed)).isNull();
      assertThat(server.open(Arrays.copyOf(genuine, bit / 8))).isNull();
    }
  }

  @Test
  void neitherItsSenderNorAnotherSecretOpensADatagram() {
    assertThat(client.open(Hex.bytes(MOVE))).isNull();
    Ticket other = new Ticket(TICKET.number(), 1200, Payload.of(new byte[16]));
    assertThat(new DatagramSigner(other, DatagramSigner.End.SERVER).open(Hex.bytes(MOVE))).isNull();
  }

  @Test
  void theFullestDatagramJustFitsAndALongerOneIsRefused() {
    long most = Long.MAX_VALUE;
    Receipt receipt = new Receipt(most, most);
    byte[] fullest =
        client.sign(new Datagram(receipt, most, new FrameBatch(most, new byte[client.room()])));
    assertThat(fullest).hasSize(1200);
    assertThat(server.open(fullest)).isNotNull();
    byte[] longer =
        client.sign(new Datagram(receipt, most, new FrameBatch(most, new byte[client.room() + 1])));
    assertThat(server.open(longer)).isNull();
  }
}
