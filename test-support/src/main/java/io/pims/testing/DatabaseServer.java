package io.pims.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The installed MariaDB, run on a free loopback port with a temporary data folder. */
public final class MariaDb implements AutoCloseable {
  /** The password in every URL that {@link #newDatabaseUrl} gives. */
  public static final String PASSWORD = "only-for-tests";

  private final Path daemon = Installed.program("mariadbd", "mariadb-server");
  private final Path installer = Installed.program("mariadb-install-db", "mariadb-server");
  private final int port = FreePorts.block(1);
  private final Path folder = Files.createTempDirectory("pims-mariadb");
  private final Path log = folder.resolve("log");
  private final Path accounts = folder.resolve("accounts.sql");
  private final Thread killOnExit = new Thread(this::kill, "mariadb-kill");
  private volatile Process process;
  private int databases;

  private MariaDb() throws IOException {
    Files.writeString(
        accounts, "GRANT ALL ON *.* TO 'pims'@'127.0.0.1' IDENTIFIED BY '" + PASSWORD + "';\n");
    process = launch(installer, "--skip-test-db", "--auth-root-authentication-method=normal");
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(installer + " failed:\n" + Files.readString(log));
    }
  }

  /** Returns once the server takes connections. Skips the calling test if it is not installed. */
  public static MariaDb start() {
    try {
      var server = new MariaDb();
      Runtime.getRuntime().addShutdownHook(server.killOnExit);
      server.restart();
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A Connector/J URL, with user and password, of a database that is still empty. */
  public synchronized String newDatabaseUrl() {
    return "jdbc:mysql://127.0.0.1:%d/pims%d?createDatabaseIfNotExist=true&user=pims&password=%s"
        .formatted(port, ++databases, PASSWORD);
  }

  /** Ends the server as {@code kill -9} does. Its data stays. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Makes it hang, with its connections open, or go on. */
  public void setPaused(boolean paused) throws IOException {
    ChildJvm.signal(process, paused ? "STOP" : "CONT");
  }

  /** Kills the server if it runs, and starts it on the same port and data. */
  public void restart() throws IOException {
    kill();
    process =
        launch(
            daemon,
            "--bind-address=127.0.0.1",
            "--port=" + port,
            "--socket=" + folder.resolve("socket"),
            "--init-file=" + accounts);
    await("MariaDB to start")
        .atMost(Duration.ofMinutes(1))
        .until(() -> !process.isAlive() || Files.readString(log).contains("ready for connections"));
    if (!process.isAlive()) {
      throw new IOException(daemon + " failed:\n" + Files.readString(log));
    }
  }

  @Override
  public void close() throws IOException {
    kill();
    Runtime.getRuntime().removeShutdownHook(killOnExit);
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private Process launch(Path program, String... options) throws IOException {
    var command = new ArrayList<>(List.of(program.toString(), "--no-defaults"));
    command.add("--datadir=" + folder.resolve("data"));
    command.add("--skip-name-resolve");
    command.add("--innodb-log-file-size=16M");
    if (System.getProperty("user.name").equals("root")) {
      command.add("--user=root");
    }
    command.addAll(List.of(options));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }
}
