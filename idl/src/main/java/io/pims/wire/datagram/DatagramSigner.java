package io.pims.wire.datagram;

import io.pims.wire.Refusal;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameWriter;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.OptionalInt;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Signs and verifies the datagrams of one ticket. For one thread at a time. */
public final class DatagramSigner {
  /**
   * Which end this is. A datagram names its sender, so that it can't be reflected to the sender.
   */
  public enum End {
    CLIENT(0x01, 0x81),
    SERVER(0x81, 0x01);

    private final int writes;
    private final int reads;

    End(int writes, int reads) {
      this.writes = writes;
      this.reads = reads;
    }
  }

  private static final String ALGORITHM = "HmacSHA256";
  private static final int TAG_BYTES = 8;
  private static final int PREFIX_BYTES = 1 + Integer.BYTES;

  /** The prefix, four varints at their longest, and the tag. */
  private static final int MOST_OVERHEAD_BYTES = PREFIX_BYTES + 4 * 9 + TAG_BYTES;

  private final Ticket ticket;
  private final End end;
  private final Mac mac;

  public DatagramSigner(Ticket ticket, End end) {
    this.ticket = ticket;
    this.end = end;
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(ticket.secret().toBytes(), ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new AssertionError("every JVM has " + ALGORITHM, e);
    }
  }

  /** The number of the ticket that a datagram claims, not yet verified. */
  public static OptionalInt claimedTicket(byte[] datagram) {
    if (datagram.length < PREFIX_BYTES) {
      return OptionalInt.empty();
    }
    return OptionalInt.of(Integer.reverseBytes(ByteBuffer.wrap(datagram).getInt(1)));
  }

  /** How many bytes of frames are sure to fit in a datagram; negative if not even a receipt is. */
  public int room() {
    return ticket.mostBytes() - MOST_OVERHEAD_BYTES;
  }

  public byte[] sign(Datagram datagram) {
    FrameWriter out = new FrameWriter().u8(end.writes).u32(ticket.number());
    out.varint(datagram.receipt().upTo()).varint(datagram.receipt().beyond());
    out.varint(datagram.after()).varint(datagram.batch().number()).raw(datagram.batch().frames());
    return out.raw(tag(out.toBytes(), out.size())).toBytes();
  }

  /**
   * Null unless the other end signed the datagram. Nothing is parsed before the tag has been
   * checked.
   */
  public @Nullable Datagram open(byte[] bytes) {
    int signed = bytes.length - TAG_BYTES;
    if (signed < PREFIX_BYTES
        || bytes.length > ticket.mostBytes()
        || !MessageDigest.isEqual(
            tag(bytes, signed), Arrays.copyOfRange(bytes, signed, bytes.length))) {
      return null;
    }
    try {
      FrameReader in = FrameReader.of(bytes, signed);
      if (in.u8() != end.reads || in.u32() != ticket.number()) {
        return null;
      }
      return new Datagram(
          new Receipt(in.varint(), in.varint()),
          in.varint(),
          new FrameBatch(in.varint(), in.raw(in.remaining())));
    } catch (Refusal malformed) {
      return null;
    }
  }

  private byte[] tag(byte[] bytes, int length) {
    mac.update(bytes, 0, length);
    return Arrays.copyOf(mac.doFinal(), TAG_BYTES);
  }
}
