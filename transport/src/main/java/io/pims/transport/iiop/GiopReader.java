package io.pims.transport.iiop;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads one connection's messages and joins their fragments. Memory follows the bytes that have
 * come, never what a header claims.
 */
final class GiopReader {
  private static final int MOST_UNFINISHED = 256;
  private static final int FRAGMENT_HEADER_BYTES = GiopMessage.HEADER_BYTES + Integer.BYTES;

  /** Taken on a header's word, so that most messages need one array. */
  private static final int HEAD_START_BYTES = 16 << 10;

  private final int mostBytes;
  private final Map<Integer, ByteArrayOutputStream> unfinished = new HashMap<>();
  private long unfinishedBytes;

  /** The bound is for one message, and for all unfinished ones together. */
  GiopReader(int mostBytes) {
    this.mostBytes = mostBytes;
  }

  GiopMessage read(InputStream in) throws IOException {
    while (true) {
      byte[] bytes = readOne(in);
      GiopMessage message = new GiopMessage(bytes);
      if (message.type() == GiopMessage.CANCEL_REQUEST) {
        // A call that has begun runs on, as it may in GIOP.
        forget(message.nextInt());
      } else if (message.type() != GiopMessage.FRAGMENT && !message.hasMoreFragments()) {
        return message;
      } else {
        GiopMessage whole = join(message, bytes);
        if (whole != null) {
          return whole;
        }
      }
    }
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
      bytes = Arrays.copyOf(bytes, (int) Math.min(size, 2L * filled + HEAD_START_BYTES));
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
