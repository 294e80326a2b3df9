package io.pims.lab.cluster;

import io.pims.client.ClientOptions;
import io.pims.client.Listener;
import io.pims.client.PimsClient;
import io.pims.client.PimsException;
import io.pims.lab.failure.FailureException;
import io.pims.lab.lifecycle.Startup;
import io.pims.server.ChannelKind;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/**
 * Servers on loopback ports, with their data in a temporary folder. Closing, or Ctrl-C, ends them
 * and their clients and removes the folder.
 */
public final class LocalCluster implements AutoCloseable {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();
  // Below the ephemeral range, where an outgoing connection could take a port at any moment.
  private static final int FIRST_PORT = 10_000;
  private static final int LAST_PORT = 32_764;
  public static final int PORTS_EACH = 4;
  public static final int MAX_ATTEMPTS = 10;
  private static final Duration TIME_TO_FORM = Duration.ofSeconds(90);
  private static final Duration POLL = Duration.ofMillis(10);

  private record Member(Server server, int port) {}

  private final ScratchFolder folder = new ScratchFolder();
  private final List<Member> members = new CopyOnWriteArrayList<>();
  private final List<PimsClient> clients = new CopyOnWriteArrayList<>();
  private final Thread onSignal = new Thread(this::stop, "pims-cluster-stop");
  private volatile boolean stopped;

  private LocalCluster() {}

  /** Returns once every server has found all the others. */
  public static LocalCluster start(int size, ChannelKind channel) {
    return start(size, channel, OptionalInt.empty());
  }

  private static LocalCluster start(int size, ChannelKind channel, OptionalInt firstPort) {
    LocalCluster cluster = new LocalCluster();
    Runtime.getRuntime().addShutdownHook(cluster.onSignal);
    Startup.runOrClose(
        () -> {
          for (int i = 0; i < size; i++) {
            cluster.addServer(channel, firstPort);
          }
          cluster.awaitFormed();
        },
        cluster::close);
    return cluster;
  }

  /**
   * Runs a command's work on a cluster of its own; a client's failure becomes the command's. The
   * servers take free ports, or those from {@code firstPort} on.
   */
  public static <T> T run(
      int size, ChannelKind channel, OptionalInt firstPort, Function<LocalCluster, T> work) {
    try (LocalCluster cluster = start(size, channel, firstPort)) {
      try {
        return work.apply(cluster);
      } catch (PimsException e) {
        throw new FailureException(
            cluster.stopped ? "interrupted" : String.valueOf(e.getMessage()), e);
      }
    }
  }

  /** A port for a server to try; it may be taken. */
  public static int randomPort() {
    return ThreadLocalRandom.current().nextInt(FIRST_PORT, LAST_PORT);
  }

  public int size() {
    return members.size();
  }

  public List<InetSocketAddress> addresses() {
    return members.stream()
        .map(member -> InetSocketAddress.createUnresolved(HOST.getHostAddress(), member.port()))
        .toList();
  }

  public String url(int server, TransportKind transport) {
    return transport.url(HOST.getHostAddress(), members.get(server).port());
  }

  public String mapUrl() {
    return "http://" + HOST.getHostAddress() + ":" + (members.get(0).port() + 1) + "/";
  }

  /** Whether someone has the live map open. */
  public boolean isWatched() {
    return members.stream().anyMatch(member -> member.server().isWatched());
  }

  /** A client that takes part in {@link #barrier} and is closed with the cluster. */
  public PimsClient connect(int server, TransportKind transport, Listener listener) {
    PimsClient client =
        PimsClient.connect(
            url(server, transport),
            ClientOptions.defaults().withReconnect(Duration.ZERO),
            listener);
    clients.add(client);
    return client;
  }

  /** Passes a {@link SyncBarrier} with every client from {@link #connect}. */
  public void barrier() {
    SyncBarrier.pass(clients);
  }

  /** One record is one object's data for one receiving server. */
  public long channelRecordsSent() {
    return members.stream().mapToLong(member -> member.server().channelRecordsSent()).sum();
  }

  @Override
  public void close() {
    stop();
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException expected) {
      // The JVM is already shutting down.
    }
  }

  /** Retries on other ports, because only binding shows that a port is free. */
  private synchronized void addServer(ChannelKind channel, OptionalInt firstPort) {
    String name = "s" + (members.size() + 1);
    for (int attempt = 1; ; attempt++) {
      requireRunning();
      int port = firstPort.isPresent() ? firstPort.getAsInt() + size() * PORTS_EACH : randomPort();
      ServerSettings settings =
          ServerSettings.builder()
              .name(name)
              .host(HOST.getHostAddress())
              .port(port)
              .join(members.stream().map(m -> new InetSocketAddress(HOST, m.port())).toList())
              .data(folder.resolve(name + "-" + attempt))
              .channel(channel)
              .build();
      try {
        members.add(new Member(Server.start(settings), port));
        return;
      } catch (StartException e) {
        if (firstPort.isPresent() || attempt == MAX_ATTEMPTS) {
          throw new FailureException("could not start a server: " + e.getMessage(), e);
        }
      }
    }
  }

  private void awaitFormed() {
    long start = System.nanoTime();
    while (!members.stream().allMatch(member -> member.server().peers() == size() - 1)) {
      requireRunning();
      if (System.nanoTime() - start > TIME_TO_FORM.toNanos()) {
        throw new FailureException(
            "the servers did not find each other in " + TIME_TO_FORM.toSeconds() + " s");
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  private void requireRunning() {
    if (stopped) {
      throw new FailureException("interrupted");
    }
  }

  private synchronized void stop() {
    if (stopped) {
      return;
    }
    stopped = true;
    try {
      clients.forEach(PimsClient::close);
      members.forEach(member -> member.server().close());
    } finally {
      folder.close();
    }
  }
}
