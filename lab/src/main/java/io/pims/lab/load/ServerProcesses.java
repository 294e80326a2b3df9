package io.pims.lab.load;

import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.cluster.ScratchFolder;
import io.pims.lab.failure.FailureException;
import io.pims.lab.lifecycle.Startup;
import io.pims.lab.metrics.StatusClient;
import io.pims.server.net.HostAndPort;
import io.pims.server.net.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * {@code pims serve} in JVMs of their own, on loopback ports. Closing, or Ctrl-C, ends them and
 * removes their data.
 */
public final class ServerProcesses implements AutoCloseable {
  private static final int PORTS_EACH = LocalCluster.PORTS_EACH;
  private static final Duration TIME_TO_FORM = Duration.ofMinutes(3);
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(20);
  private static final Duration POLL = Duration.ofMillis(200);

  /**
   * Lowers the servers' priority. With more servers than cores, the generator would otherwise miss
   * its schedule.
   */
  private static final List<String> LOWER_PRIORITY =
      Stream.of("/usr/bin/nice", "/bin/nice")
          .filter(nice -> Files.isExecutable(Path.of(nice)))
          .limit(1)
          .toList();

  /**
   * Servers get this option if the launcher gave it to this JVM, so that they run as the launcher
   * would run them.
   */
  private static final String HUGE_PAGES = "-XX:+UseTransparentHugePages";

  private final List<String> launcher;
  private final OptionalInt firstPort;
  private final ScratchFolder folder = new ScratchFolder();
  private final List<InetSocketAddress> addresses = new ArrayList<>();
  private final List<Process> processes = new CopyOnWriteArrayList<>();
  private final Thread onSignal = new Thread(this::stop, "pims-servers-stop");
  private volatile boolean stopped;

  private ServerProcesses(List<String> launcher, OptionalInt firstPort) {
    this.firstPort = firstPort;
    this.launcher = launcher;
  }

  /**
   * Returns once every server has found all the others. {@code main} is the entry point of the
   * {@code pims} command, and {@code flags} gives each server's own flags.
   */
  public static ServerProcesses start(
      Class<?> main, int count, List<String> javaOptions, IntFunction<List<String>> flags) {
    return start(main, count, javaOptions, flags, OptionalInt.empty());
  }

  /** As above, on the ports from {@code firstPort} on if it is given. */
  public static ServerProcesses start(
      Class<?> main,
      int count,
      List<String> javaOptions,
      IntFunction<List<String>> flags,
      OptionalInt firstPort) {
    ServerProcesses servers =
        new ServerProcesses(
            count > Runtime.getRuntime().availableProcessors() ? LOWER_PRIORITY : List.of(),
            firstPort);
    Runtime.getRuntime().addShutdownHook(servers.onSignal);
    Startup.runOrClose(
        () -> {
          for (int server = 0; server < count; server++) {
            servers.launch(main, javaOptions, flags.apply(server));
          }
          servers.awaitFormed();
        },
        servers::close);
    return servers;
  }

  public List<InetSocketAddress> addresses() {
    return List.copyOf(addresses);
  }

  public ProcessHandle process(int server) {
    return processes.get(server).toHandle();
  }

  /** Throws if a server has ended, quoting the end of its log. */
  public void requireAlive() {
    if (stopped) {
      throw new FailureException("interrupted");
    }
    for (int server = 0; server < processes.size(); server++) {
      if (!processes.get(server).isAlive()) {
        throw new FailureException(
            "server %d ended with status %d: %s"
                .formatted(server + 1, processes.get(server).exitValue(), lastLogLine(server)));
      }
    }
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

  private synchronized void launch(Class<?> main, List<String> javaOptions, List<String> flags) {
    requireAlive();
    int server = processes.size();
    InetSocketAddress address = freeAddress();
    List<String> command = new ArrayList<>(launcher);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (ManagementFactory.getRuntimeMXBean().getInputArguments().contains(HUGE_PAGES)) {
      command.add(HUGE_PAGES);
    }
    command.addAll(javaOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), "serve"));
    command.addAll(
        List.of(
            "--port",
            Integer.toString(address.getPort()),
            "--data",
            folder.resolve("data-" + server).toString()));
    // Use a new name, or a shared registry would take this for a server of an earlier run.
    command.addAll(List.of("--name", "load-" + UUID.randomUUID()));
    addresses.forEach(other -> command.addAll(List.of("--join", HostAndPort.format(other))));
    command.addAll(flags);
    try {
      processes.add(
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log(server).toFile())
              .start());
      addresses.add(address);
    } catch (IOException e) {
      throw new FailureException("could not start a server: " + e.getMessage(), e);
    }
  }

  private InetSocketAddress freeAddress() {
    for (int attempt = 1; ; attempt++) {
      InetSocketAddress address =
          new InetSocketAddress(
              InetAddress.getLoopbackAddress().getHostAddress(),
              firstPort.isPresent()
                  ? firstPort.getAsInt() + addresses.size() * PORTS_EACH
                  : LocalCluster.randomPort());
      try {
        Network.requireFree(address, PORTS_EACH);
        if (addresses.stream()
            .allMatch(other -> Math.abs(other.getPort() - address.getPort()) >= PORTS_EACH)) {
          return address;
        }
      } catch (IOException e) {
        if (firstPort.isPresent() || attempt >= LocalCluster.MAX_ATTEMPTS) {
          throw new FailureException("could not start a server: " + e.getMessage(), e);
        }
      }
    }
  }

  private void awaitFormed() {
    StatusClient statusClient = new StatusClient();
    long start = System.nanoTime();
    while (!addresses.stream().allMatch(server -> hasAllPeers(statusClient, server))) {
      requireAlive();
      if (System.nanoTime() - start > TIME_TO_FORM.toNanos()) {
        throw new FailureException(
            "the servers did not find each other in " + TIME_TO_FORM.toSeconds() + " s");
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  private boolean hasAllPeers(StatusClient statusClient, InetSocketAddress server) {
    try {
      return statusClient.health(server).join().peers() == addresses.size() - 1;
    } catch (CompletionException notYet) {
      return false;
    }
  }

  private Path log(int server) {
    return folder.resolve("log-" + server);
  }

  /** The last line that is not part of a stack trace. */
  private String lastLogLine(int server) {
    try (Stream<String> lines = Files.lines(log(server))) {
      return lines
          .filter(line -> !line.isBlank() && !line.startsWith("\t"))
          .reduce("it said nothing", (earlier, later) -> later);
    } catch (IOException | UncheckedIOException e) {
      return "its log can't be read";
    }
  }

  private synchronized void stop() {
    if (!stopped) {
      stopped = true;
      processes.forEach(Process::destroy);
      for (Process process : processes) {
        process
            .onExit()
            .completeOnTimeout(process, TIME_TO_STOP.toSeconds(), TimeUnit.SECONDS)
            .join()
            .destroyForcibly()
            .onExit()
            .join();
      }
      folder.close();
    }
  }
}
