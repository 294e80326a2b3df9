package io.pims.client;

import io.pims.wire.Refusal;
import io.pims.wire.binary.FrameReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that a server has sent, cut into frames. The buffer grows with the bytes received,
 * never with a frame's claimed length.
 */
final class FrameInput {
  private static final int USUAL_BYTES = 8 << 10;

  /** Like a channel's read, into a buffer that has an array. */
  @FunctionalInterface
  interface Source {
    int read(ByteBuffer into) throws IOException;
  }

  private final Source source;
  private final int mostBytes;
  private ByteBuffer unread = ByteBuffer.allocate(USUAL_BYTES).flip();

  FrameInput(Source source, ClientOptions options) {
    this.source = source;

    mostBytes = options.mostReceivedBytes();
  }

  static IOException unreadable(Refusal refusal) {
    return new IOException("the server sent a bad frame: " + refusal.getMessage(), refusal);
  }

  /** Valid until the next {@link #fill}; null if no whole frame has come. */
  @Nullable FrameReader next() throws Refusal {
    return FrameReader.next(unread, mostBytes);
  }

  /** Reads once, and returns false at the end of the stream. */
  boolean fill() throws IOException {
    if (unread.remaining() == unread.capacity()) {
      unread = ByteBuffer.allocate(2 * unread.capacity()).put(unread);
    } else if (!unread.hasRemaining() && unread.capacity() > USUAL_BYTES) {
      unread = ByteBuffer.allocate(USUAL_BYTES);
    } else if (unread.position() == 0) {
      unread.position(unread.limit()).limit(unread.capacity());
    } else {
      unread.compact();
    }
    int count = source.read(unread);
    unread.flip();
    return count >= 0;
  }
}
