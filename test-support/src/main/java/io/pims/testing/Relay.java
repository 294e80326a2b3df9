package io.pims.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Forwards a loopback TCP port to another, and can stop doing so as a broken network would. */
public final class Relay implements AutoCloseable {
  private final ServerSocket listening;
  private final int target;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicLong swallowedBytes = new AtomicLong();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicInteger silencings = new AtomicInteger();
  private volatile boolean cut;
  private volatile boolean answersCut;
  private volatile boolean refusing;

  public Relay(int port, int target) throws IOException {
    this.target = target;
    listening = new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
    threads.execute(this::acceptAll);
  }

  public int port() {
    return listening.getLocalPort();
  }

  /** From now on everything is swallowed, and neither end is told. */
  public void cut() {
    cut = true;
  }

  /** As {@link #cut}, but only for what the target sends. */
  public void cutAnswers() {
    answersCut = true;
  }

  /** As {@link #cut}, but only for the present connections: new ones work. */
  public void silenceConnections() {
    silencings.incrementAndGet();
  }

  /** Ends the connections, and each new one at once. */
  public void refuse() {
    refusing = true;
    cut = false;
    sockets.forEach(this::hangUp);
  }

  /** Ends the connections, whose streams may have holes, and lets new ones through. */
  public void heal() {
    sockets.forEach(this::hangUp);
    cut = false;
    answersCut = false;
    refusing = false;
  }

  public long swallowedBytes() {
    return swallowedBytes.get();
  }

  @Override
  public void close() throws IOException {
    listening.close();
    heal();
    threads.shutdownNow();
  }

  private void acceptAll() {
    while (!listening.isClosed()) {
      try {
        connect(listening.accept());
      } catch (IOException e) {
        // The relay is closing.
      }
    }
  }

  private void connect(Socket near) {
    if (refusing) {
      hangUp(near);
      return;
    }
    try {
      Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
      sockets.addAll(List.of(near, far));
      threads.execute(() -> copy(near, far, false));
      threads.execute(() -> copy(far, near, true));
    } catch (IOException e) {
      hangUp(near);
    }
  }

  private void copy(Socket from, Socket to, boolean answers) {
    byte[] buffer = new byte[16 * 1024];
    boolean holed = false;
    int silencingsAtStart = silencings.get();
    try {
      to.setTcpNoDelay(true);
      for (int size; (size = from.getInputStream().read(buffer)) >= 0; ) {
        holed |= cut || silencings.get() > silencingsAtStart || (answers && answersCut);
        if (holed) {
          swallowedBytes.addAndGet(size);
        } else {
          to.getOutputStream().write(buffer, 0, size);
        }
      }
    } catch (IOException e) {
      // One end has gone, so the other goes too.
    }
    hangUp(from);
    if (!cut && silencings.get() == silencingsAtStart) {
      hangUp(to);
    }
  }

  private void hangUp(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
