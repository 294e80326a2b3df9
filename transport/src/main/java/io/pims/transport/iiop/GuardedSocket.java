package io.pims.transport.iiop;

import io.pims.transport.UnfinishedInput;
import io.pims.transport.tls.StreamChannel;
import io.pims.transport.tls.TlsChannel;
import java.io.BufferedInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** A connection from which the ORB reads only whole messages that have passed the rules. */
final class GuardedSocket extends Socket {
  /** A call takes a thread until its reply is written, so one connection may have only so many. */
  static final int MOST_UNANSWERED = 256;

  private static final long NOT_WRITING = Long.MIN_VALUE;

  private final MessageRules rules;
  private final GiopReader reader;
  private final LongAdder refused;
  private final Set<GuardedSocket> open;
  private final UnfinishedInput<GuardedSocket> unfinished;
  private final Semaphore unanswered = new Semaphore(MOST_UNANSWERED);
  private volatile @Nullable TlsChannel tls;
  private volatile long writingSinceNanos = NOT_WRITING;

  /** The socket removes itself from {@code open} and {@code unfinished} when it closes. */
  GuardedSocket(
      MessageRules rules,
      int mostMessageBytes,
      LongAdder refused,
      Set<GuardedSocket> open,
      UnfinishedInput<GuardedSocket> unfinished) {
    super(Proxy.NO_PROXY);
    this.rules = rules;
    this.reader = new GiopReader(mostMessageBytes, this::hold);
    this.refused = refused;
    this.open = open;
    this.unfinished = unfinished;
  }

  @Override
  public InputStream getInputStream() throws IOException {
    TlsChannel secured = tls;
    return new Input(
        secured == null
            ? new BufferedInputStream(super.getInputStream(), rules.bufferBytes())
            : secured.input());
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    TlsChannel secured = tls;
    return new Output(secured == null ? super.getOutputStream() : secured.output());
  }

  /** Puts TLS under the rules, before the ORB has the socket. */
  TlsChannel secure(SSLEngine engine) throws IOException {
    TlsChannel secured =
        new TlsChannel(engine, new StreamChannel(super.getInputStream(), super.getOutputStream()));
    tls = secured;
    return secured;
  }

  /** How long the present write has taken, or 0. */
  long writingNanos(long nowNanos) {
    long since = writingSinceNanos;
    return since == NOT_WRITING ? 0 : nowNanos - since;
  }

  void refuse() {
    refused.increment();
    close();
  }

  /** JacORB calls this just before {@link #close}, and logs an error if the other end has gone. */
  @Override
  public void shutdownOutput() {}

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // Socket's own close takes the lock.
  public void close() {
    if (open.remove(this)) {
      unanswered.release();
    }
    try {
      super.close();
    } catch (IOException e) {
      System.getLogger(GuardedSocket.class.getName())
          .log(System.Logger.Level.DEBUG, "closing a socket failed", e);
    }
    unfinished.hold(this, 0);
  }

  private void hold(long bytes) {
    // Evictions close their sockets under this lock, so an evicted socket never counts again.
    synchronized (unfinished) {
      unfinished.hold(this, isClosed() ? 0 : bytes);
    }
  }

  private final class Input extends InputStream {
    private final InputStream network;
    private ByteBuffer message = ByteBuffer.allocate(0);

    Input(InputStream network) {
      this.network = network;
    }

    @Override
    public int read() throws IOException {
      return remaining().get() & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = Math.min(length, remaining().remaining());
      message.get(into, offset, count);
      return count;
    }

    private ByteBuffer remaining() throws IOException {
      if (!message.hasRemaining()) {
        message = ByteBuffer.allocate(0);
        try {
          GiopMessage next = reader.read(network);
          if (rules.admit(next)) {
            unanswered.acquireUninterruptibly();
          }
          message = next.bytes();
        } catch (ProtocolException e) {
          refuse();
          throw e;
        }
      }
      if (isClosed()) {
        throw new IOException("the connection is closed");
      }
      return message;
    }
  }

  private final class Output extends FilterOutputStream {
    Output(OutputStream network) {
      super(network);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      writingSinceNanos = System.nanoTime();
      try {
        out.write(bytes, offset, length);
      } finally {
        writingSinceNanos = NOT_WRITING;
      }
    }

    /** JacORB flushes once after each message. */
    @Override
    public void flush() {
      if (unanswered.availablePermits() < MOST_UNANSWERED) {
        unanswered.release();
      }
    }
  }
}
