package io.pims.wire.datagram;

import io.pims.wire.Refusal;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameType;
import io.pims.wire.binary.FrameWriter;

/**
 * Frames under one number. Each end numbers its batches from 1, whichever way they travel.
 *
 * @param number 0 in a datagram that is only a receipt
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FrameBatch(long number, byte[] frames) {
  /** The most that a batch's frame adds to the frames inside it: a type, a number and a length. */
  public static final int OVERHEAD_BYTES = 15;

  static final FrameBatch NONE = new FrameBatch(0, new byte[0]);

  /** Reads a frame of the type {@link FrameType#BATCH}. */
  public static FrameBatch read(FrameReader in) throws Refusal {
    in.u8();
    return new FrameBatch(in.varint(), in.raw(in.remaining()));
  }

  public FrameReader reader() {
    return FrameReader.of(frames, frames.length);
  }

  public byte[] toFrame() {
    return FrameWriter.frame(FrameType.BATCH).varint(number).raw(frames).toFrame();
  }
}
