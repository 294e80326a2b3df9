package io.pims.client;

import io.pims.wire.datagram.BatchExchange;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Writes a UDP client's datagrams and its TCP stream. Only {@link #drain} blocks, so that a timer
 * can write too. What waits for the stream is bounded by one command and a window of datagrams.
 */
final class UdpSender implements BatchExchange.Route {
  /** Closing a channel wakes no selector, so a blocked writer must poll. */
  private static final long LOOK_AGAIN_MILLIS = 100;

  private final ControlStream stream;
  private final DatagramChannel socket;
  private final Deque<ByteBuffer> waiting = new ArrayDeque<>();

  UdpSender(ControlStream stream, DatagramChannel socket) {
    this.stream = stream;
    this.socket = socket;
  }

  @Override
  public synchronized void toStream(byte[] frame) {
    waiting.add(ByteBuffer.wrap(frame));
  }

  @Override
  public boolean isReachable() {
    return true;
  }

  @Override
  public void toSocket(byte[] datagram) {
    try {
      socket.write(ByteBuffer.wrap(datagram));
    } catch (IOException e) {
      ClientLog.LOG.log(Level.DEBUG, "a datagram was not sent, so the stream will carry it", e);
    }
  }

  /** Writes what the stream takes now, and returns whether that was everything. */
  synchronized boolean push() throws IOException {
    return stream.write(waiting);
  }

  void drain() throws IOException {
    if (push()) {
      return;
    }
    try (Selector selector = Selector.open()) {
      stream.channel().register(selector, SelectionKey.OP_WRITE);
      while (!push()) {
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("interrupted while writing");
        }
        selector.select(ready -> {}, LOOK_AGAIN_MILLIS);
      }
    }
  }
}
