package io.pims.lab.load;

import io.pims.lab.failure.FailureException;
import io.pims.server.net.HostAndPort;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Any number of TCP connections on the calling thread, which share one read buffer. */
public final class SocketMultiplexer implements AutoCloseable {
  private static final int BUFFER_BYTES = 256 << 10;
  private static final byte[] NOTHING = {};

  /** Consumes the complete messages in an array-backed buffer, and leaves a partial one. */
  @FunctionalInterface
  public interface Receiver {
    void take(ByteBuffer arrived) throws IOException;
  }

  /** One connection. */
  public final class ClientSocket {
    private final SocketChannel channel;
    private final Receiver receiver;
    private byte[] rest = NOTHING;

    private ClientSocket(SocketChannel channel, Receiver receiver) {
      this.channel = channel;
      this.receiver = receiver;
    }

    /** Writes a message. It reads while the socket is full, so a receiver must not call it. */
    public void write(byte[] message) {
      ByteBuffer unsent = ByteBuffer.wrap(message);
      bytes += message.length;
      if (!push(unsent)) {
        listenUntil(() -> push(unsent));
      }
    }

    private boolean push(ByteBuffer unsent) {
      try {
        channel.write(unsent);
        return !unsent.hasRemaining();
      } catch (IOException e) {
        throw broken(e);
      }
    }

    private void read() {
      try {
        int count = channel.read(arrived.clear().put(rest));
        if (count < 0) {
          throw new EOFException("the server hung up");
        }
        bytes += count;
        receiver.take(arrived.flip());
        rest = arrived.hasRemaining() ? new byte[arrived.remaining()] : NOTHING;
        arrived.get(rest);
      } catch (IOException e) {
        throw broken(e);
      }
    }
  }

  private final Selector selector;
  private final ByteBuffer arrived = ByteBuffer.allocate(BUFFER_BYTES);
  private final List<SocketChannel> channels = new ArrayList<>();
  private long bytes;

  public SocketMultiplexer() {
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw broken(e);
    }
  }

  public ClientSocket connect(InetSocketAddress server, Receiver receiver) {
    try {
      SocketChannel channel = SocketChannel.open();
      channels.add(channel);
      channel
          .socket()
          .connect(
              new InetSocketAddress(server.getHostString(), server.getPort()),
              (int) Fleet.TIMEOUT.toMillis());
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      ClientSocket socket = new ClientSocket(channel, receiver);
      channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, socket);
      return socket;
    } catch (IOException e) {
      throw new FailureException(
          "could not open connection %d, to %s: %s"
              .formatted(channels.size(), HostAndPort.format(server), e.getMessage()),
          e);
    }
  }

  /** Reads what has arrived. If nothing has, waits up to {@code nanos}, in whole milliseconds. */
  public void listen(long nanos) {
    Consumer<SelectionKey> read = key -> ((ClientSocket) key.attachment()).read();
    try {
      if (nanos > 0) {
        selector.select(read, Math.max(1, TimeUnit.NANOSECONDS.toMillis(nanos)));
      } else {
        selector.selectNow(read);
      }
    } catch (IOException e) {
      throw broken(e);
    }
  }

  public void listenUntil(BooleanSupplier done) {
    for (long start = System.nanoTime(); !done.getAsBoolean(); listen(1)) {
      if (System.nanoTime() - start > Fleet.TIMEOUT.toNanos()) {
        throw new FailureException(
            "no answer from a server in " + Fleet.TIMEOUT.toSeconds() + " s");
      }
    }
  }

  /** The bytes sent and received so far, without TCP and IP headers. */
  public long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    try {
      selector.close();
      for (SocketChannel channel : channels) {
        channel.close();
      }
    } catch (IOException e) {
      throw broken(e);
    }
  }

  private static FailureException broken(IOException cause) {
    return new FailureException("a connection broke: " + cause.getMessage(), cause);
  }
}
