package io.pims.transport.iiop;

import io.pims.transport.UnfinishedInput;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads one connection's messages and joins their fragments. Memory follows the bytes that have
 * come, never what a header claims.
 */
final class GiopReader {
  private static final int MOST_UNFINISHED = 256;
  private static final int FRAGMENT_HEADER_BYTES = GiopMessage.HEADER_BYTES + Integer.BYTES;

  /** About what a map entry and an empty buffer take. */
  private static final int BYTES_PER_UNFINISHED = 128;

  private final int mostBytes;
  private final LongConsumer onHeldBytes;
  private final Map<Integer, ByteArrayOutputStream> unfinished = new HashMap<>();
  private long unfinishedBytes;
  private long reportedBytes;

  /**
   * @param mostBytes bounds one message, and all fragmented ones together
   * @param onHeldBytes hears how much memory unfinished messages take, or 0 once that is little
   */
  GiopReader(int mostBytes, LongConsumer onHeldBytes) {
    this.mostBytes = mostBytes;
    this.onHeldBytes = onHeldBytes;
  }

  GiopMessage read(InputStream in) throws IOException {
    while (true) {
      GiopMessage whole = take(readOne(in));
      reportHeld(0);
      if (whole != null) {
        return whole;
      }
    }
  }

  private @Nullable GiopMessage take(byte[] bytes) throws ProtocolException {
    GiopMessage message = new GiopMessage(bytes);
    if (message.type() == GiopMessage.CANCEL_REQUEST) {
      // Only its fragments are dropped: GIOP lets a call that has begun run on.
      forget(message.nextInt());
      return null;
    }
    boolean fragment = message.type() == GiopMessage.FRAGMENT || message.hasMoreFragments();
    return fragment ? join(message, bytes) : message;
  }

  private byte[] readOne(InputStream in) throws IOException {
    byte[] header = new byte[GiopMessage.HEADER_BYTES];
    fill(header, 0, in);
    long claimed = new GiopMessage(header).claimedBodyBytes();
    if (claimed + unfinishedBytes > mostBytes) {
      throw new ProtocolException("a message must be at most " + mostBytes + " bytes");
    }
    int size = header.length + (int) claimed;
    byte[] bytes = header;
    while (bytes.length < size) {
      int filled = bytes.length;
      int capacity = (int) Math.min(size, Math.max(UnfinishedInput.FREE_BYTES, 2L * filled));
      reportHeld(capacity);
      bytes = Arrays.copyOf(bytes, capacity);
      fill(bytes, filled, in);
    }
    return bytes;
  }

  private @Nullable GiopMessage join(GiopMessage part, byte[] bytes) throws ProtocolException {
    if (part.minor() < 2) {
      throw new ProtocolException("fragments need GIOP 1.2");
    }
    int request = part.nextInt();
    boolean first = part.type() != GiopMessage.FRAGMENT;
    if (first == unfinished.containsKey(request) || unfinished.size() > MOST_UNFINISHED) {
      throw new ProtocolException("a fragment is out of place");
    }
    ByteArrayOutputStream parts =
        unfinished.computeIfAbsent(request, id -> new ByteArrayOutputStream());
    int skipped = first ? 0 : FRAGMENT_HEADER_BYTES;
    parts.write(bytes, skipped, bytes.length - skipped);
    unfinishedBytes += bytes.length - skipped;
    if (part.hasMoreFragments()) {
      return null;
    }
    forget(request);
    return GiopMessage.joined(parts.toByteArray());
  }

  private void reportHeld(int readingBytes) {
    // A buffer of fragments doubles as it grows, so it may be twice its content.
    long held =
        readingBytes + 2 * unfinishedBytes + (long) BYTES_PER_UNFINISHED * unfinished.size();
    long counted = held > UnfinishedInput.FREE_BYTES ? held : 0;
    if (counted != reportedBytes) {
      reportedBytes = counted;
      onHeldBytes.accept(counted);
    }
  }

  private void forget(int request) {
    ByteArrayOutputStream parts = unfinished.remove(request);
    unfinishedBytes -= parts == null ? 0 : parts.size();
  }

  private static void fill(byte[] bytes, int from, InputStream in) throws IOException {
    if (in.readNBytes(bytes, from, bytes.length - from) < bytes.length - from) {
      throw new EOFException();
    }
  }
}
