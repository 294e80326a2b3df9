package io.pims.transport.tls;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.time.Duration;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;

/**
 * TLS over a channel that blocks or not, for one reader and one writer at a time. An {@code
 * SSLSocket} can neither sit on a selector nor be closed while a write is stuck.
 */
public final class TlsChannel {
  private static final ByteBuffer[] NOTHING = {ByteBuffer.allocate(0)};

  private final SSLEngine engine;
  private final Object writing = new Object();
  private final ByteBuffer received;
  private final ByteBuffer decrypted;
  private final ByteBuffer unsent;
  private volatile ByteChannel network;

  /** A server's end shakes hands as it reads; a client's must {@link #handshake} first. */
  public TlsChannel(SSLEngine engine, ByteChannel network) {
    this.engine = engine;
    this.network = network;
    int recordBytes = engine.getSession().getPacketBufferSize();
    received = ByteBuffer.allocate(recordBytes).flip();
    decrypted = ByteBuffer.allocate(recordBytes).flip();
    unsent = ByteBuffer.allocate(recordBytes).flip();
  }

  /** Runs a client's handshake on a blocking channel. The timeout applies to each read. */
  public void handshake(Socket socket, Duration timeout) throws IOException {
    socket.setSoTimeout(Math.toIntExact(timeout.toMillis()));
    try {
      engine.beginHandshake();
      respond();
      while (engine.getHandshakeStatus() != HandshakeStatus.NOT_HANDSHAKING) {
        if (advance() < 0) {
          throw new EOFException("the other end hung up");
        }
      }
    } catch (IOException e) {
      throw new SSLException("the TLS handshake failed: " + e.getMessage(), e);
    }
    socket.setSoTimeout(0);
  }

  /** Goes on over another channel of the same socket, such as one that doesn't block. */
  public void continueOn(ByteChannel network) {
    this.network = network;
  }

  /** As a channel's read. Until it has returned 0, more may wait here that no selector knows of. */
  public int read(ByteBuffer into) throws IOException {
    while (!decrypted.hasRemaining()) {
      int progress = advance();
      if (progress <= 0) {
        return progress;
      }
    }
    int count = Math.min(into.remaining(), decrypted.remaining());
    into.put(decrypted.slice(decrypted.position(), count));
    decrypted.position(decrypted.position() + count);
    return count;
  }

  /** Writes what the network takes now, and returns whether that was everything given so far. */
  public boolean write(ByteBuffer... from) throws IOException {
    synchronized (writing) {
      while (flush()) {
        if (from.length == 0 || !from[from.length - 1].hasRemaining()) {
          return true;
        }
        encrypt(from);
      }
      return false;
    }
  }

  /** Only for a blocking channel. */
  public InputStream input() {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        return length == 0 ? 0 : TlsChannel.this.read(ByteBuffer.wrap(into, offset, length));
      }
    };
  }

  /** Only for a blocking channel. */
  public OutputStream output() {
    return new OutputStream() {
      @Override
      public void write(int one) throws IOException {
        write(new byte[] {(byte) one}, 0, 1);
      }

      @Override
      public void write(byte[] from, int offset, int length) throws IOException {
        TlsChannel.this.write(ByteBuffer.wrap(from, offset, length));
      }
    };
  }

  /** Takes one record or reads toward it: positive for progress, 0 for none now, -1 at the end. */
  private int advance() throws IOException {
    SSLEngineResult result;
    try {
      result = engine.unwrap(received, decrypted.compact());
    } finally {
      decrypted.flip();
    }
    return switch (result.getStatus()) {
      case OK -> {
        respond();
        yield 1;
      }
      case BUFFER_UNDERFLOW -> fill();
      case CLOSED -> -1;
      case BUFFER_OVERFLOW -> throw new SSLException("a TLS record is too large");
    };
  }

  private int fill() throws IOException {
    if (received.remaining() == received.capacity()) {
      throw new SSLException("a TLS record is too large");
    }
    try {
      return network.read(received.compact());
    } finally {
      received.flip();
    }
  }

  /** Does this end's part of a handshake or a change of keys. */
  private void respond() throws IOException {
    while (true) {
      HandshakeStatus status = engine.getHandshakeStatus();
      if (status == HandshakeStatus.NEED_TASK) {
        engine.getDelegatedTask().run();
      } else if (status != HandshakeStatus.NEED_WRAP || !sendHandshake()) {
        return;
      }
    }
  }

  /** Sends the engine's own record. If the network is full, it goes before the next write. */
  private boolean sendHandshake() throws IOException {
    synchronized (writing) {
      if (flush()) {
        encrypt(NOTHING);
      }
      return flush();
    }
  }

  private void encrypt(ByteBuffer[] from) throws IOException {
    try {
      SSLEngineResult result = engine.wrap(from, unsent.clear());
      if (result.getStatus() != SSLEngineResult.Status.OK) {
        throw new SSLException("the TLS connection is closed");
      }
    } finally {
      unsent.flip();
    }
  }

  private boolean flush() throws IOException {
    if (unsent.hasRemaining()) {
      network.write(unsent);
    }
    return !unsent.hasRemaining();
  }
}
