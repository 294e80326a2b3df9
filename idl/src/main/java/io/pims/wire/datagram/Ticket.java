package io.pims.wire.datagram;

import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameType;
import io.pims.wire.binary.FrameWriter;

/**
 * What a server gives a client on the stream, so that the two can exchange datagrams.
 *
 * @param number names the client in each datagram
 * @param mostBytes the size of the largest datagram, either way
 * @param secret the key of the tag that ends each datagram; it never travels in one
 */
public record Ticket(int number, int mostBytes, Payload secret) {
  public static final int SECRET_BYTES = 16;
  private static final int LARGEST_DATAGRAM = 65_507;

  /** Reads a frame of the type {@link FrameType#TICKET}. */
  public static Ticket read(FrameReader in) throws Refusal {
    in.u8();
    return new Ticket(
        in.u32(), (int) Math.min(in.varint(), LARGEST_DATAGRAM), Payload.of(in.raw(SECRET_BYTES)));
  }

  public byte[] toFrame() {
    return FrameWriter.frame(FrameType.TICKET)
        .u32(number)
        .varint(mostBytes)
        .raw(secret.toBytes())
        .toFrame();
  }

  /** Leaves the secret out, so that a log line can't leak it. */
  @Override
  public String toString() {
    return "Ticket[number=%d, mostBytes=%d]".formatted(number, mostBytes);
  }
}
