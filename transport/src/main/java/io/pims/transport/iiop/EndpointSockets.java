package io.pims.transport.iiop;

import static java.util.Objects.requireNonNull;

import io.pims.transport.UnfinishedInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * One endpoint's sockets. Bounds their number and their unfinished input, and closes any whose peer
 * has stopped reading.
 */
final class EndpointSockets implements AutoCloseable {
  /** Each inbound connection takes a thread. */
  static final int MOST_INBOUND = 4096;

  private static final long LONGEST_WRITE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final Duration HANDSHAKE_TIMEOUT = Duration.ofSeconds(10);
  private static final long WATCH_PERIOD_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final int mostMessageBytes;
  private final @Nullable Function<InetSocketAddress, SSLEngine> engines;
  private final Set<String> operations = ConcurrentHashMap.newKeySet();
  private final Set<GuardedSocket> inbound = ConcurrentHashMap.newKeySet();
  private final Set<GuardedSocket> outbound = ConcurrentHashMap.newKeySet();
  private final LongAdder refused = new LongAdder();
  private final UnfinishedInput<GuardedSocket> unfinishedRequests;

  /** Has no total bound: this side chooses how many connections it opens. */
  private final UnfinishedInput<GuardedSocket> unfinishedReplies =
      new UnfinishedInput<>(Long.MAX_VALUE, GuardedSocket::close);

  private final Thread watch = new Thread(this::watchWrites, "pims-iiop-watch");
  private @Nullable ServerSocket listener;
  private volatile boolean calling = true;
  private volatile boolean accepting = true;

  EndpointSockets(InputLimits limits, @Nullable Function<InetSocketAddress, SSLEngine> engines) {
    this.engines = engines;
    mostMessageBytes = limits.messageBytes();
    unfinishedRequests =
        new UnfinishedInput<>(
            limits.unfinishedBytes(),
            oldest -> {
              limits.onEviction().run();
              oldest.refuse();
            });
    allow(List.of("_is_a", "_non_existent", "_not_existent", "_repository_id"));
    watch.setDaemon(true);
    watch.start();
  }

  void allow(List<String> names) {
    operations.addAll(names);
  }

  void bind(InetSocketAddress address) throws IOException {
    listener = new Listener();
    listener.bind(address, MOST_INBOUND);
  }

  ServerSocket listener() {
    return requireNonNull(listener, "this endpoint only calls");
  }

  Socket connect(InetSocketAddress address, int timeoutMillis) throws IOException {
    var socket =
        new GuardedSocket(new ReplyRules(), mostMessageBytes, refused, outbound, unfinishedReplies);
    outbound.add(socket);
    try {
      if (!calling) {
        throw new IOException("the endpoint is closing");
      }
      socket.connect(address, timeoutMillis);
      if (engines != null) {
        socket.secure(engines.apply(address)).handshake(socket, HANDSHAKE_TIMEOUT);
      }
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  boolean hasTls() {
    return engines != null;
  }

  long refused() {
    return refused.sum();
  }

  void closeOutbound() {
    calling = false;
    outbound.forEach(GuardedSocket::close);
  }

  void closeConnections() {
    accepting = false;
    closeOutbound();
    inbound.forEach(GuardedSocket::close);
  }

  @Override
  public void close() {
    watch.interrupt();
    try {
      if (listener != null) {
        listener.close();
      }
      watch.join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void watchWrites() {
    while (!Thread.currentThread().isInterrupted()) {
      long now = System.nanoTime();
      Stream.concat(inbound.stream(), outbound.stream())
          .filter(socket -> socket.writingNanos(now) > LONGEST_WRITE_NANOS)
          .forEach(GuardedSocket::refuse);
      LockSupport.parkNanos(WATCH_PERIOD_NANOS);
    }
  }

  private final class Listener extends ServerSocket {
    private final Object acceptLock = new Object();

    Listener() throws IOException {}

    @Override
    public Socket accept() throws IOException {
      while (true) {
        var socket =
            new GuardedSocket(
                new RequestRules(operations),
                mostMessageBytes,
                refused,
                inbound,
                unfinishedRequests);
        synchronized (acceptLock) {
          implAccept(socket);
        }
        inbound.add(socket);
        if (accepting && inbound.size() <= MOST_INBOUND) {
          if (engines != null) {
            socket.secure(engines.apply((InetSocketAddress) socket.getRemoteSocketAddress()));
          }
          return socket;
        }
        socket.refuse();
      }
    }

    /** Waits for a blocked accept to return, as the port stays taken until then. */
    @Override
    public void close() throws IOException {
      super.close();
      synchronized (acceptLock) {
        acceptLock.notifyAll();
      }
    }
  }
}
