package io.pims.server.gateway.tcp;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.pims.server.egress.ClientEndpoint;
import io.pims.server.egress.Encoding;
import io.pims.server.egress.Outgoing;
import io.pims.server.egress.PositionUpdates;
import io.pims.server.ingress.Inbox;
import io.pims.server.session.Hub;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A client on a byte stream. Each flush is one buffer and one write. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
public final class StreamEndpoint implements ClientEndpoint {
  /** A larger array is not kept for the next batch. */
  private static final int USUAL_BATCH_BYTES = 512 * 1024;

  private static final byte[] NO_BATCH = {};

  /**
   * A batch gathers in an array that the processor has at hand, and is then copied once. A thread
   * fills one batch at a time, so all its connections can use the same.
   */
  private static final ThreadLocal<byte[]> SPARE = ThreadLocal.withInitial(() -> NO_BATCH);

  /** How long a closed client has to read its last bytes. */
  private static final long PARTING_SECONDS = 30;

  private final SocketChannel channel;
  private final Encoding encoding;
  private final Supplier<Object> farewell;
  private final AtomicInteger inFlightBytes = new AtomicInteger();
  private volatile @Nullable Inbox inbox;
  private volatile boolean starved;
  private byte[] batch = NO_BATCH;
  private int batchBytes;

  public StreamEndpoint(SocketChannel channel, Encoding encoding) {
    this(channel, encoding, () -> Unpooled.EMPTY_BUFFER);
  }

  /** {@code farewell} gives the last thing to write before closing. */
  public StreamEndpoint(SocketChannel channel, Encoding encoding, Supplier<Object> farewell) {
    this.farewell = farewell;
    this.channel = channel;
    this.encoding = encoding;
  }

  public Inbox connect(Hub hub) {
    Inbox connected = hub.connect(this);
    reportRoomTo(connected);
    return connected;
  }

  /** For an endpoint that wraps this one, and so is the one that connects to the hub. */
  public void reportRoomTo(Inbox connected) {
    inbox = connected;
  }

  @Override
  public Executor egressThread() {
    return channel.eventLoop();
  }

  /** Once the kernel's buffer is full, deliveries wait where they can be overwritten. */
  @Override
  public boolean hasRoom() {
    // Set before the test, so that a write that ends meanwhile sees it.
    starved = true;
    boolean room = inFlightBytes.get() == 0;
    if (room) {
      starved = false;
    }
    return room;
  }

  @Override
  public void write(Outgoing message) {
    write(message.bytes(encoding));
  }

  @Override
  public void write(PositionUpdates moves) {
    ByteBuffer bytes = moves.bytes(encoding);
    int start = extend(bytes.remaining());
    bytes.get(batch, start, bytes.remaining());
  }

  public void write(byte[] bytes) {
    int start = extend(bytes.length);
    System.arraycopy(bytes, 0, batch, start, bytes.length);
  }

  @Override
  public int sizeOf(Outgoing message) {
    return message.bytes(encoding).length;
  }

  @Override
  public void flush() {
    if (batchBytes > 0) {
      int size = batchBytes;
      inFlightBytes.addAndGet(size);
      // A listener that is added afterwards may cost the I/O thread a task of its own.
      channel.writeAndFlush(
          channel.alloc().ioBuffer(size).writeBytes(batch, 0, size),
          channel.newPromise().addListener(done -> written(size)));
      SPARE.set(batch.length > USUAL_BATCH_BYTES ? NO_BATCH : batch);
      batch = NO_BATCH;
      batchBytes = 0;
    }
  }

  @Override
  public void setReading(boolean reading) {
    channel.config().setAutoRead(reading);
  }

  /** Closing with input unread would reset the connection, and could destroy the last word. */
  @Override
  public void close() {
    setReading(true);
    channel
        .writeAndFlush(farewell.get())
        .addListener(sent -> endTls().addListener(ended -> endOutput()));
    Future<?> deadline =
        channel.eventLoop().schedule(() -> channel.close(), PARTING_SECONDS, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
  }

  /** Returns where the new bytes go. */
  private int extend(int bytes) {
    if (batch.length == 0) {
      batch = SPARE.get();
      SPARE.set(NO_BATCH);
    }
    if (batchBytes + bytes > batch.length) {
      batch = Arrays.copyOf(batch, Math.max(2 * batch.length, batchBytes + bytes));
    }
    batchBytes += bytes;
    return batchBytes - bytes;
  }

  private ChannelFuture endTls() {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    return tls == null ? channel.newSucceededFuture() : tls.closeOutbound();
  }

  private void endOutput() {
    channel.shutdownOutput().addListener(shut -> closeIfDone(shut.isSuccess()));
  }

  private void closeIfDone(boolean outputShut) {
    if (!outputShut || channel.isInputShutdown()) {
      channel.close();
    }
  }

  private void written(int size) {
    inFlightBytes.addAndGet(-size);
    Inbox connected = inbox;
    if (starved && connected != null) {
      starved = false;
      connected.roomAvailable();
    }
  }
}
