package io.pims.link;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One batch of records from another server, as one receiver sees it.
 *
 * @param sentAt the sender's clock in seconds, which means nothing except beside its other stamps
 * @param stamp null if the sender didn't know the receiver
 */
public record LinkMessage(
    Lane lane, long from, double sentAt, @Nullable Stamp stamp, ByteBuffer records) {
  private static final byte VERSION = 1;
  private static final int URGENT_AT = 2;
  private static final int HEADER_BYTES = 3 + Long.BYTES + Double.BYTES + Short.BYTES;
  private static final List<Lane> LANES = List.of(Lane.values());

  /** Whether a sync is waiting for the message, so that it shouldn't wait for the next tick. */
  public static boolean isUrgent(byte[] message) {
    return message.length > URGENT_AT && message[URGENT_AT] != 0;
  }

  /** Reads the header, keeping the stamp for {@code self}. */
  public static LinkMessage parse(byte[] bytes, long self) throws MalformedMessageException {
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      byte version = in.get();
      if (version != VERSION) {
        throw new MalformedMessageException("link version " + version + " is not " + VERSION);
      }
      Lane lane = LANES.get(in.get());
      long from = in.position(URGENT_AT + 1).getLong();
      double sentAt = in.getDouble();
      Stamp ours = null;
      for (int left = Short.toUnsignedInt(in.getShort()); left > 0; left--) {
        Stamp stamp = Stamp.read(in);
        ours = stamp.to() == self ? stamp : ours;
      }
      if (!Double.isFinite(sentAt + (ours == null ? 0 : ours.receiverTime()))) {
        throw new MalformedMessageException("a time is not finite");
      }
      return new LinkMessage(lane, from, sentAt, ours, in.slice());
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new MalformedMessageException("the header is cut short or garbled", e);
    }
  }

  /** Makes a message of what {@code records} holds, and empties it. */
  public static byte[] seal(
      Lane lane, long from, double now, boolean urgent, List<Stamp> stamps, RecordWriter records) {
    ByteBuffer out =
        ByteBuffer.allocate(HEADER_BYTES + stamps.size() * Stamp.BYTES + records.size());
    out.put(VERSION).put(lane.code()).put((byte) (urgent ? 1 : 0));
    out.putLong(from).putDouble(now).putShort((short) stamps.size());
    stamps.forEach(stamp -> stamp.write(out));
    records.drainTo(out);
    return out.array();
  }
}
