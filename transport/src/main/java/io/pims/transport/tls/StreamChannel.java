package io.pims.transport.tls;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;

/** A socket's streams as a blocking channel. Unlike the JDK's adapters, it ignores interrupts. */
@SuppressWarnings("ByteBufferBackingArray") // For whole buffers on the heap only.
public record StreamChannel(InputStream in, OutputStream out) implements ByteChannel {
  @Override
  public int read(ByteBuffer into) throws IOException {
    int count = in.read(into.array(), into.position(), into.remaining());
    into.position(into.position() + Math.max(0, count));
    return count;
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    int count = from.remaining();
    out.write(from.array(), from.position(), count);
    from.position(from.limit());
    return count;
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  /** Does nothing: the socket's owner closes the socket. */
  @Override
  public void close() {}
}
