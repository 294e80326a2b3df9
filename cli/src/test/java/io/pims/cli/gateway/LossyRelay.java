package io.pims.cli.gateway;

import io.pims.testing.FreePorts;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Stands between one UDP client and its server. The stream passes whole; of the datagrams, a share
 * is dropped, a tenth is doubled, and a third is held back while later ones pass.
 */
final class LossyRelay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** One direction of the datagrams. */
  final class Lane {
    final AtomicInteger dropped = new AtomicInteger();
    final AtomicInteger doubled = new AtomicInteger();
    final AtomicInteger reordered = new AtomicInteger();
    final AtomicInteger passed = new AtomicInteger();
    final AtomicInteger longest = new AtomicInteger();
    private final List<byte[]> held = new ArrayList<>();
    private final Random random;

    Lane(long seed) {
      random = new Random(seed);
    }

    /** The datagrams to forward now that this one has arrived. */
    synchronized List<byte[]> impair(byte[] datagram) {
      longest.accumulateAndGet(datagram.length, Math::max);
      if (random.nextDouble() < loss) {
        dropped.incrementAndGet();
        return List.of();
      }
      if (random.nextInt(10) == 0) {
        doubled.incrementAndGet();
        held.add(datagram);
      }
      if (random.nextInt(3) == 0) {
        reordered.incrementAndGet();
        held.add(datagram);
        return List.of();
      }
      List<byte[]> going = new ArrayList<>(List.of(datagram));
      while (!held.isEmpty() && random.nextBoolean()) {
        going.add(held.remove(random.nextInt(held.size())));
      }
      passed.addAndGet(going.size());
      return going;
    }
  }

  final Lane up;
  final Lane down;
  volatile double loss = 0.2;
  private final InetSocketAddress server;
  private final int port = FreePorts.block(1);
  private final List<Closeable> sockets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final DatagramSocket front;
  private volatile DatagramSocket back;
  private volatile SocketAddress client;

  LossyRelay(String serverUrl, long seed) throws IOException {
    server = new InetSocketAddress(LOOPBACK, URI.create(serverUrl).getPort());
    up = new Lane(seed);
    down = new Lane(~seed);
    ServerSocket listening = own(new ServerSocket(port, 1, LOOPBACK));
    front = own(new DatagramSocket(port, LOOPBACK));
    changePort();
    inBackground(() -> carryStream(own(listening.accept())));
    inBackground(this::carryUp);
  }

  String url() {
    return "udp://" + LOOPBACK.getHostAddress() + ":" + port;
  }

  /** Sends from a new port, as a NAT does when it forgets a mapping. */
  synchronized void changePort() throws IOException {
    DatagramSocket old = back;
    DatagramSocket fresh = own(new DatagramSocket(0, LOOPBACK));
    back = fresh;
    if (old != null) {
      old.close();
    }
    inBackground(() -> carryDown(fresh));
  }

  @Override
  public void close() throws IOException {
    for (Closeable socket : sockets) {
      socket.close();
    }
    threads.shutdown();
  }

  private void carryStream(Socket near) throws IOException {
    Socket far = own(new Socket(server.getAddress(), server.getPort()));
    inBackground(() -> copy(near, far));
    copy(far, near);
  }

  private static void copy(Socket from, Socket to) throws IOException {
    to.setTcpNoDelay(true);
    from.getInputStream().transferTo(to.getOutputStream());
    to.shutdownOutput();
  }

  private void carryUp() throws IOException {
    while (true) {
      DatagramPacket packet = receive(front);
      client = packet.getSocketAddress();
      for (byte[] bytes : up.impair(Arrays.copyOf(packet.getData(), packet.getLength()))) {
        synchronized (this) {
          back.send(new DatagramPacket(bytes, bytes.length, server));
        }
      }
    }
  }

  private void carryDown(DatagramSocket from) throws IOException {
    while (true) {
      DatagramPacket packet = receive(from);
      for (byte[] bytes : down.impair(Arrays.copyOf(packet.getData(), packet.getLength()))) {
        front.send(new DatagramPacket(bytes, bytes.length, client));
      }
    }
  }

  private static DatagramPacket receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
    socket.receive(packet);
    return packet;
  }

  private <T extends Closeable> T own(T socket) {
    sockets.add(socket);
    return socket;
  }

  private void inBackground(Job job) {
    threads.execute(
        () -> {
          try {
            job.run();
          } catch (IOException closed) {
            // Closing a socket is how each of these loops is ended.
          }
        });
  }

  private interface Job {
    void run() throws IOException;
  }
}
