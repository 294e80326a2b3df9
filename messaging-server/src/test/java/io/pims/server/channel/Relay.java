package io.pims.server.channel;

import io.pims.testing.FreePorts;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands in for a server's channel ports, and passes their bytes on until the network is cut. */
final class Relay implements AutoCloseable {
  final int port = FreePorts.block(4);
  private final List<Closeable> open = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicInteger cuts = new AtomicInteger();

  Relay(int target) throws IOException {
    for (int offset : List.of(2, 3)) {
      var listener = new ServerSocket(port + offset, 50, InetAddress.getLoopbackAddress());
      open.add(listener);
      threads.execute(() -> accept(listener, target + offset));
    }
  }

  /** The present connections lose all bytes from now on, and neither end is told. New ones work. */
  void silenceConnections() {
    cuts.incrementAndGet();
  }

  @Override
  public void close() throws IOException {
    threads.shutdown();
    for (Closeable socket : open) {
      socket.close();
    }
  }

  private void accept(ServerSocket listener, int target) {
    try {
      while (true) {
        Socket near = listener.accept();
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
        open.addAll(List.of(near, far));
        int cutsAtStart = cuts.get();
        threads.execute(() -> pass(near, far, cutsAtStart));
        threads.execute(() -> pass(far, near, cutsAtStart));
      }
    } catch (IOException | RejectedExecutionException expected) {
      // The relay has closed.
    }
  }

  private void pass(Socket from, Socket to, int cutsAtStart) {
    byte[] bytes = new byte[8192];
    try {
      for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
        if (cuts.get() == cutsAtStart) {
          to.getOutputStream().write(bytes, 0, count);
        }
      }
      if (cuts.get() == cutsAtStart) {
        to.close();
      }
    } catch (IOException expected) {
      // One end has closed.
    }
  }
}
