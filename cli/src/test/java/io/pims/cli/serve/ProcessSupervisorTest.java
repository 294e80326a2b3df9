package io.pims.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Pims;
import io.pims.lab.cluster.LocalCluster;
import io.pims.server.ChannelKind;
import io.pims.server.net.HostAndPort;
import io.pims.testing.ChildJvm;
import io.pims.testing.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a server's process ends. Each test has a child process, and reads its exit code and log. */
class ProcessSupervisorTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(90);

  @TempDir Path folder;
  private Process child;

  @AfterEach
  void endChild() {
    child.destroyForcibly().onExit().join();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          exception | pims serve: fatal error on thread faulty: java.lang.IllegalStateException: a bug
          error     | pims serve: fatal error on thread faulty: java.lang.StackOverflowError
          heap      | 'pims serve: .*(out of memory|OutOfMemoryError)'
          swallowed | 'pims serve: .*(out of memory|OutOfMemoryError)'
          """)
  void aFaultOnAnyThreadEndsARealServer(String fault, String line) throws Exception {
    serve();
    inject(fault);

    assertThat(exitCode()).isOne();
    assertThat(log()).containsPattern(line);
  }

  @Test
  void oneRefusedAllocationIsNotFatal() throws Exception {
    serve();
    inject("huge");
    awaitLog("refused one allocation");
    child.toHandle().destroy();

    assertThat(exitCode()).as(log()).isZero();
  }

  @Test
  void aServerThatItsClusterRefusesExitsWithTheReason() throws Exception {
    try (LocalCluster cluster = LocalCluster.start(1, ChannelKind.JMS)) {
      serve("--ft=30s", "--join=" + HostAndPort.format(cluster.addresses().get(0)));

      assertThat(exitCode()).isOne();
      assertThat(log()).containsPattern("pims serve: cannot join.*ft");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hang   | pims serve: the server did not close in time
          throw  | pims serve: fatal error on thread main: java.lang.IllegalStateException: a bug
          report | pims serve: the engine failed
          """)
  void aSignalsStopThatGoesWrongIsAFailure(String closing, String line) throws Exception {
    start(BadlyClosing.class, closing);
    awaitLog("supervised");
    child.toHandle().destroy();

    assertThat(exitCode()).isOne();
    assertThat(log()).contains(line);
  }

  @ParameterizedTest
  @CsvSource({"exception, a bug", "swallowed, out of memory"})
  void aFaultEndsTheProcessThoughClosingHangs(String fault, String cause) throws Exception {
    start(BadlyClosing.class, "hang");
    awaitLog("supervised");
    inject(fault);

    assertThat(exitCode()).isOne();
    assertThat(log()).containsSubsequence(cause, "did not close in time");
  }

  @Test
  void anErrorWhileStartingEndsTheProcess() throws Exception {
    start(BadlyClosing.class, "unstartable");

    assertThat(exitCode()).isOne();
    assertThat(log()).contains("fatal error on thread main: java.lang.NoClassDefFoundError");
  }

  private void serve(String... flags) throws IOException {
    Stream<String> usual =
        Stream.of("serve", "--port=" + FreePorts.block(4), "--data=" + folder.resolve("data"));
    start(RealServer.class, Stream.concat(usual, Stream.of(flags)).toArray(String[]::new));
    awaitLog("serves clients on");
    await().atMost(TIMEOUT).until(() -> !child.isAlive() || log().contains("supervised"));
  }

  private void start(Class<?> main, String... args) throws IOException {
    ProcessBuilder command = ChildJvm.command(main, args);
    // A small heap fills sooner.
    command.command().replaceAll(word -> word.startsWith("-Xmx") ? "-Xmx128m" : word);
    child = command.redirectError(folder.resolve("log").toFile()).start();
  }

  private void inject(String fault) throws IOException {
    child.getOutputStream().write((fault + "\n").getBytes(UTF_8));
    child.getOutputStream().flush();
  }

  private void awaitLog(String text) {
    await().atMost(TIMEOUT).untilAsserted(() -> assertThat(log()).contains(text));
  }

  private int exitCode() throws Exception {
    assertThat(child.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS)).as(log()).isTrue();
    return child.exitValue();
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  /** A thread in the child that causes the fault that standard input names. */
  static final class FaultyThread {
    private static Object[] retained;

    static void start() {
      new Thread(FaultyThread::run, "faulty").start();
    }

    private static void run() {
      // Not Awaitility, which replaces the handler of uncaught exceptions.
      while (Thread.getAllStackTraces().keySet().stream()
          .noneMatch(thread -> thread.getName().equals("pims-await-stop"))) {
        LockSupport.parkNanos(50_000_000);
      }
      System.err.println("supervised");
      Scanner input = new Scanner(System.in, UTF_8);
      switch (input.hasNext() ? input.next() : "none") {
        case "exception" -> throw new IllegalStateException("a bug");
        case "error" -> throw new StackOverflowError();
        case "heap" -> throw fillHeap();
        case "swallowed" -> fillHeap();
        case "huge" -> {
          try {
            retained = new Object[1 << 30];
          } catch (OutOfMemoryError e) {
            System.err.println("refused one allocation");
          }
        }
        default -> {}
      }
    }

    /** Leaves no room for even the smallest array. */
    private static OutOfMemoryError fillHeap() {
      for (int size = 1 << 20; ; size /= 16) {
        try {
          while (true) {
            Object[] next = new Object[size];
            next[0] = retained;
            retained = next;
          }
        } catch (OutOfMemoryError e) {
          if (size == 1) {
            return e;
          }
        }
      }
    }
  }

  static final class RealServer {
    public static void main(String[] args) {
      FaultyThread.start();
      Pims.main(args);
    }
  }

  /** Supervises a stand-in for a server, whose start or close goes wrong as the argument says. */
  static final class BadlyClosing {
    public static void main(String[] args) {
      CompletableFuture<Optional<String>> stopped = new CompletableFuture<>();
      Runnable close =
          switch (args[0]) {
            case "throw" ->
                () -> {
                  throw new IllegalStateException("a bug");
                };
            case "report" -> () -> stopped.complete(Optional.of("the engine failed"));
            default -> BadlyClosing::hang;
          };
      Duration timeout = args[0].equals("hang") ? Duration.ofSeconds(1) : TIMEOUT;
      FaultyThread.start();
      ProcessSupervisor.install(timeout, timeout)
          .supervise(
              () -> {
                if (args[0].equals("unstartable")) {
                  throw new NoClassDefFoundError();
                }
                return new ProcessSupervisor.SupervisedServer(stopped::join, close);
              });
    }

    /** Waits without allocating: on a full heap, a lock's queue would throw instead of hanging. */
    private static void hang() {
      try {
        Thread.sleep(Long.MAX_VALUE);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
