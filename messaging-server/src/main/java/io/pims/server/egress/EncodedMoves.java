package io.pims.server.egress;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Every object's latest update of position alone, in one encoding and one array.
 *
 * <p>A busy server copies millions of updates a second. As objects, each costs four cache misses in
 * a row; here it costs one, and the processor fetches many at once.
 */
final class EncodedMoves {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /** A slot's first word has the revision, and below it the length in so many bits. */
  private static final int LENGTH_BITS = 10;

  private static final int LENGTH_MASK = (1 << LENGTH_BITS) - 1;

  private final Encoding encoding;
  private long[] slots = {};

  /** In words. It grows to fit the longest update so far. */
  private int width = 1;

  /** The first words of the slots that are being joined. */
  private long[] heads = {};

  /** Keeps the reads of their last words from being optimised away. */
  long prefetched;

  private ByteBuffer joined = ByteBuffer.allocate(0);

  EncodedMoves(Encoding encoding) {
    this.encoding = encoding;
  }

  /** The result is valid until the next call. */
  @SuppressWarnings("ByteBufferBackingArray") // It is allocated here, whole.
  ByteBuffer join(PositionBatch moved) {
    lookUp(moved);
    for (int place = 0; place < moved.size(); place++) {
      if (heads[place] >>> LENGTH_BITS != moved.revision(place)) {
        heads[place] = store(moved, place);
      }
    }
    if (joined.capacity() < moved.size() * width * Long.BYTES) {
      joined = ByteBuffer.allocate(moved.size() * width * Long.BYTES);
    }
    byte[] bytes = joined.array();
    int end = 0;
    for (int place = 0; place < moved.size(); place++) {
      int slot = moved.handle(place) * width;
      // Whole words: the next update overwrites what is too much.
      for (int word = 1; word < width; word++) {
        WORDS.set(bytes, end + (word - 1) * Long.BYTES, slots[slot + word]);
      }
      end += (int) heads[place] & LENGTH_MASK;
    }
    return joined.clear().limit(end);
  }

  /** No fetch here waits for another. */
  private void lookUp(PositionBatch moved) {
    if (heads.length < moved.size()) {
      heads = new long[moved.size()];
    }
    for (int place = 0; place < moved.size(); place++) {
      int slot = moved.handle(place) * width;
      heads[place] = slot < slots.length ? slots[slot] : 0;
      // A slot may end in the next cache line.
      prefetched += slot < slots.length ? slots[slot + width - 1] : 0;
    }
  }

  private long store(PositionBatch moved, int place) {
    int handle = moved.handle(place);
    byte[] update = encoding.encode(moved.update(place));
    if (update.length > LENGTH_MASK) {
      throw new IllegalStateException("an id and a position took " + update.length + " bytes");
    }
    int words = (update.length + Long.BYTES - 1) / Long.BYTES;
    if (words >= width || handle * width >= slots.length) {
      grow(handle, Math.max(width, 1 + words));
    }
    int slot = handle * width;
    slots[slot] = moved.revision(place) << LENGTH_BITS | update.length;
    byte[] padded = Arrays.copyOf(update, words * Long.BYTES);
    for (int word = 0; word < words; word++) {
      slots[slot + 1 + word] = (long) WORDS.get(padded, word * Long.BYTES);
    }
    return slots[slot];
  }

  private void grow(int index, int newWidth) {
    int count = slots.length / width;
    long[] grown = new long[newWidth * (index < count ? count : index + index / 2 + 16)];
    for (int each = 0; each < count; each++) {
      System.arraycopy(slots, each * width, grown, each * newWidth, width);
    }
    slots = grown;
    width = newWidth;
  }
}
