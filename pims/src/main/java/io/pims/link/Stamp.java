package io.pims.link;

import java.nio.ByteBuffer;

/**
 * The part of a message's header that is meant for one receiver.
 *
 * @param to the receiver
 * @param senderTerm the sender's half of the session's name
 * @param receiverTerm the receiver's half, as far as the sender knows
 * @param ready whether the sender has heard the receiver on every lane
 * @param sequence the message's number within the session, or {@link #UNNUMBERED}
 * @param receiverTime what the sender takes the receiver's clock to show
 */
public record Stamp(
    long to,
    long senderTerm,
    long receiverTerm,
    boolean ready,
    long sequence,
    double receiverTime) {
  static final long UNNUMBERED = -1;
  static final int BYTES = 5 * Long.BYTES + 1;

  void write(ByteBuffer out) {
    out.putLong(to).putLong(senderTerm).putLong(receiverTerm).put((byte) (ready ? 1 : 0));
    out.putLong(sequence).putDouble(receiverTime);
  }

  static Stamp read(ByteBuffer in) {
    return new Stamp(
        in.getLong(), in.getLong(), in.getLong(), in.get() != 0, in.getLong(), in.getDouble());
  }
}
